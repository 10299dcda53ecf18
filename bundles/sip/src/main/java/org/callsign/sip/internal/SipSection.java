package org.callsign.sip.internal;

/** The {@code sip} section of the site file. */
public @interface SipSection {
    /** Its name in Configuration Admin. */
    String PID = "org.callsign.sip";

    String[] listen();

    String[] trusted() default {};

    String advertise() default "";

    String[] digest() default {"md5", "sha-256"};

    int rate() default 500;

    int connections() default 10_000;
}
