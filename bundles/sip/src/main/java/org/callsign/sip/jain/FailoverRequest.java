package org.callsign.sip.jain;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.callsign.sip.Dialog;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * A request that is sent to each of its {@link NextHopTargets} in turn until one answers. A silent target may only be
 * slow, so its attempt stays open while the next is tried, and the first final response wins. Only the sending thread
 * writes messages.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each outcome of a connection is handled.
final class FailoverRequest {
    /** A request to a further address is a new transaction, whose branch has this separator and a number appended. */
    private static final char ATTEMPT_SEPARATOR = '~';

    private final RequestSender sender;
    private final JainStack stack;
    private final NextHopTargets targets;
    private final SipRequest request;
    private final String branch;
    private final SipFlow flow;
    private final Deque<NextHopTargets.Target> remaining;
    private final Consumer<SipResponse> failure;
    private final List<InetAddress> tried = new ArrayList<>(1);
    private final List<Attempt> attempts = new CopyOnWriteArrayList<>();
    private boolean connecting;
    private boolean finished;

    /** The attempt whose final response the user agent got, and that response's To tag. */
    private @Nullable Attempt chosen;

    private Optional<String> chosenTag = Optional.empty();

    /** Set once the INVITE is no longer wanted. */
    private @Nullable SipRequest cancel;

    private Consumer<SipResponse> cancelFailure = response -> {};

    /** The request as it was written to one target. */
    private final class Attempt {
        final NextHopTargets.Target target;
        final SipFlow used;
        final Endpoint via;
        final String ownBranch;

        /** Whether a later target has another address. */
        final boolean hasAlternative;

        boolean open = true;
        boolean responded;
        boolean overdue;
        boolean cancelSent;
        boolean byeSent;

        Attempt(NextHopTargets.Target target, SipFlow used) {
            this.target = target;
            this.used = used;
            int earlier = tried.indexOf(target.address());
            ownBranch = earlier == 0 ? branch : branch + ATTEMPT_SEPARATOR + earlier;
            Endpoint known = new Endpoint(
                    flow.remote().transport(),
                    target.address().getHostAddress(),
                    flow.remote().port());
            via = sender.sentBy(new SipFlow(known, flow.local()), used);
            hasAlternative =
                    remaining.stream().anyMatch(later -> !later.address().equals(target.address()));
        }
    }

    FailoverRequest(
            RequestSender sender,
            SipRequest request,
            String branch,
            SipFlow flow,
            List<NextHopTargets.Target> candidates,
            Consumer<SipResponse> failure) {
        this.sender = sender;
        stack = sender.stack;
        targets = sender.targets;
        this.request = request;
        this.branch = branch;
        this.flow = flow;
        this.failure = failure;
        remaining = new ArrayDeque<>(candidates);
    }

    /** The user agent's branch, given that of any attempt. */
    static String branchOf(String written) {
        int separator = written.lastIndexOf(ATTEMPT_SEPARATOR);
        return separator < 0 ? written : written.substring(0, separator);
    }

    synchronized void next() {
        NextHopTargets.Target target = remaining.remove();
        if (target.flow().reliable()) {
            connect(target);
        } else {
            attempt(target, target.flow());
        }
    }

    /**
     * Nothing is written until the connection is open, so trying the next target after a failed connect cannot
     * duplicate the request.
     */
    private void connect(NextHopTargets.Target target) {
        CompletableFuture<SipFlow> opened = stack.sockets.connect(target.flow(), target.address());
        if (opened.isDone() && !opened.isCompletedExceptionally()) {
            attempt(target, opened.join());
            return;
        }
        connecting = true;
        // A firewall may drop TCP silently, and a call should not wait long to learn that.
        Duration wait = remaining.isEmpty() ? SipTimers.TRANSACTION : target.forSize() ? SipTimers.T1 : SipTimers.T2;
        opened.copy().orTimeout(wait.toMillis(), TimeUnit.MILLISECONDS).whenComplete((used, refused) -> {
            if (refused == null) {
                later(() -> attempt(target, used));
            } else {
                targets.failed(target);
                opened.thenRun(() -> targets.connected(target));
                later(() -> {
                    connecting = false;
                    nextOr(() -> target.forSize() ? sender.tooLarge() : RequestSender.UNREACHABLE);
                });
            }
        });
    }

    private void attempt(NextHopTargets.Target target, SipFlow used) {
        connecting = false;
        if (finished || cancel != null) {
            endIfNoneOpen(() -> SipResponse.of(487));
            return;
        }
        tried.add(target.address());
        Attempt attempt = new Attempt(target, used);
        attempts.add(attempt);
        write(request, attempt, attempt.ownBranch, cause -> later(() -> failed(attempt, cause)));
        if (!used.reliable() && attempt.hasAlternative) {
            // Try the next target after T2. Waiting for timer F would use up the whole time that the user agent waits.
            stack.after(
                    SipTimers.T2,
                    () -> later(() -> {
                        attempt.overdue = true;
                        nextOr(() -> RequestSender.NO_ANSWER);
                    }));
        }
    }

    private void write(SipRequest message, Attempt attempt, String ownBranch, Consumer<SipResponse> failed) {
        byte[] bytes = JainMessageConverter.bytes(message, attempt.via, ownBranch);
        sender.write(message, attempt.via, ownBranch, bytes, attempt.used, failed);
    }

    /** Any thread. */
    void closed(SipFlow connection) {
        for (Attempt attempt : attempts) {
            if (attempt.used.equals(connection)) {
                later(() -> {
                    if (attempt.open && !attempt.responded && stack.end(attempt.ownBranch)) {
                        failed(attempt, RequestSender.UNREACHABLE);
                    }
                });
            }
        }
    }

    private void failed(Attempt attempt, SipResponse cause) {
        if (!attempt.open) {
            return;
        }
        attempt.open = false;
        if (cause.status() == RequestSender.NO_ANSWER.status()) {
            targets.failed(attempt.target);
            endIfNoneOpen(() -> cause);
        } else {
            nextOr(() -> cause);
        }
    }

    private void nextOr(Supplier<SipResponse> cause) {
        boolean awaited = connecting || attempts.stream().anyMatch(one -> one.open && (one.responded || !one.overdue));
        if (finished || awaited || cancel != null || remaining.isEmpty()) {
            endIfNoneOpen(cause);
        } else {
            next();
        }
    }

    private void endIfNoneOpen(Supplier<SipResponse> cause) {
        if (!finished && !connecting && attempts.stream().noneMatch(one -> one.open)) {
            end(cause.get());
        }
    }

    private synchronized void end(SipResponse cause) {
        if (!finished) {
            finish();
            failure.accept(cause);
        }
    }

    private void finish() {
        finished = true;
        if (attempts.size() > 1 && request.is("INVITE")) {
            // The other targets may yet ring or accept.
            stack.after(SipTimers.TRANSACTION.multipliedBy(2), () -> sender.forget(branch, this));
            later(() -> cancel(request.cancellation(), response -> {}));
            return;
        }
        sender.forget(branch, this);
        for (Attempt attempt : attempts) {
            if (attempt.open) {
                later(() -> stack.end(attempt.ownBranch));
            }
        }
    }

    /** Records a response, and returns whether to pass it to the user agent. Called on the parser's thread. */
    synchronized boolean acceptResponse(SipResponse response, String toBranch) {
        Attempt attempt = latestWith(toBranch);
        if (attempt == null || !response.sequenceMethod().equals(request.method())) {
            return true;
        }
        attempt.responded = true;
        if (response.provisional()) {
            if (cancel != null) {
                later(this::cancelRespondedAttempts);
            }
            return attempt.open && !finished;
        }
        if (finished) {
            return acceptLateResponse(response, attempt);
        }
        if (!attempt.open && !response.success()) {
            return false;
        }
        if (defersToOtherAttempts(response, attempt)) {
            later(() -> {
                remaining.removeIf(other -> other.address().equals(attempt.target.address()));
                failed(attempt, response.relayed());
            });
            return false;
        }
        attempt.open = false;
        chosen = attempt;
        chosenTag = response.toTag();
        stack.sockets.prefer(flow, attempt.target.address());
        finish();
        return true;
    }

    private @Nullable Attempt latestWith(String ownBranch) {
        Attempt latest = null;
        for (Attempt attempt : attempts) {
            latest = attempt.ownBranch.equals(ownBranch) ? attempt : latest;
        }
        return latest;
    }

    /** A 482 says that the same server has the request from another attempt (RFC 3261 8.2.2.2). */
    private boolean defersToOtherAttempts(SipResponse response, Attempt attempt) {
        return response.status() == 482
                ? attempts.stream().anyMatch(other -> other.open && !other.equals(attempt))
                : response.status() == 503
                        && attempt.hasAlternative
                        && request.toTag().isEmpty();
    }

    /**
     * Handles a final response after the request has finished. A second dialog is ended here, because the user agent's
     * BYE would go to the chosen address.
     */
    private boolean acceptLateResponse(SipResponse response, Attempt attempt) {
        attempt.open = false;
        if (!response.success() || !request.is("INVITE")) {
            return false;
        }
        if (attempt.equals(chosen)
                || request.toTag().isPresent()
                || response.toTag().equals(chosenTag)) {
            return true;
        }
        later(() -> endDialog(Dialog.answered(request, response, attempt.used), attempt));
        return false;
    }

    /** RFC 3261 13.2.2.4. */
    private void endDialog(Dialog dialog, Attempt attempt) {
        byte[] ack = JainMessageConverter.bytes(dialog.request("ACK"), attempt.via, attempt.ownBranch + ".ack");
        stack.sockets.send(ack, attempt.used, () -> {});
        if (!attempt.byeSent) {
            attempt.byeSent = true;
            write(dialog.next().request("BYE"), attempt, attempt.ownBranch + ".bye", response -> {});
        }
    }

    synchronized void cancel(SipRequest message, Consumer<SipResponse> failed) {
        cancel = message;
        cancelFailure = failed;
        cancelRespondedAttempts();
    }

    /** RFC 3261 9.1: a CANCEL goes where its INVITE went, by the same transport, after a provisional response. */
    private void cancelRespondedAttempts() {
        SipRequest message = cancel;
        for (Attempt attempt : attempts) {
            if (message != null && attempt.open && attempt.responded && !attempt.cancelSent) {
                attempt.cancelSent = true;
                write(message, attempt, attempt.ownBranch, cancelFailure);
                // {@code JainStack} ends a cancelled INVITE that gets no final response, but does not report it.
                stack.after(
                        SipTimers.TRANSACTION,
                        () -> later(() -> {
                            attempt.open = false;
                            endIfNoneOpen(() -> RequestSender.NO_ANSWER);
                        }));
            }
        }
    }

    private void later(Runnable step) {
        sender.later(
                () -> {
                    synchronized (this) {
                        step.run();
                    }
                },
                () -> end(RequestSender.UNREACHABLE));
    }
}
