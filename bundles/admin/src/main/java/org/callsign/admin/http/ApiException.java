package org.callsign.admin.http;

/** Why a request is not carried out, in words for the operator. */
public final class ApiException extends RuntimeException {
    private final int status;

    public ApiException(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    public static ApiException badRequest(String message) {
        return new ApiException(400, message);
    }

    public static ApiException notFound(String message) {
        return new ApiException(404, message);
    }

    public static ApiException unavailable(String message) {
        return new ApiException(503, message);
    }

    /** The body of every refusal. */
    record Failure(String error) {}

    ApiResponse toResponse() {
        ApiResponse response = ApiResponse.json(status, new Failure(String.valueOf(getMessage())));
        return switch (status) {
            case 401 -> response.with("WWW-Authenticate", "Bearer realm=\"Callsign\"");
            case 503 -> response.with("Retry-After", "2");
            default -> response;
        };
    }
}
