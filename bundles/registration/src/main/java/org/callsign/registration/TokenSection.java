package org.callsign.registration;

/** The {@code tokens} section of the site file. An absent key is empty text. */
public @interface TokenSection {
    /** Its name in Configuration Admin. */
    String PID = "org.callsign.tokens";

    String jwks() default "";

    String issuer() default "";

    String audience() default "";

    String home() default "";
}
