package org.callsign.sip.internal;

/** The {@code sip} section of the site file. */
public @interface SipSection {
    /** Its name in Configuration Admin. */
    String PID = "org.callsign.sip";

    String[] listen();

    String[] trusted() default {};

    String advertise() default "";

    /** None leaves the choice to {@link DigestAuthenticator}. */
    String[] digest() default {};

    int rate() default 500;

    int connections() default 10_000;
}
