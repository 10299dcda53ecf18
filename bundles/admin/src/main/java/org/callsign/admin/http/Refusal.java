package org.callsign.admin.http;

/** Why a request is not carried out, in words for the operator. */
public final class Refusal extends RuntimeException {
    private final int status;

    public Refusal(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    public static Refusal badRequest(String message) {
        return new Refusal(400, message);
    }

    public static Refusal notFound(String message) {
        return new Refusal(404, message);
    }

    public static Refusal unavailable(String message) {
        return new Refusal(503, message);
    }

    /** The body of every refusal. */
    record Failure(String error) {}

    Answer answer() {
        Answer answer = Answer.json(status, new Failure(String.valueOf(getMessage())));
        return switch (status) {
            case 401 -> answer.with("WWW-Authenticate", "Bearer realm=\"Callsign\"");
            case 503 -> answer.with("Retry-After", "2");
            default -> answer;
        };
    }
}
