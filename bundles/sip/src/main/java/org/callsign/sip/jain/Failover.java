package org.callsign.sip.jain;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.callsign.sip.Flow;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Timeouts;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;

/** A request that goes to each of its {@link Targets} until one answers. Its state belongs to the thread that sends. */
@SuppressWarnings("FutureReturnValueIgnored") // Each outcome of a connection is handled.
final class Failover {
    /** A request to a further address is a new transaction, whose branch has this mark and a number added. */
    private static final char ATTEMPT_MARK = '~';

    private final RequestSender sender;
    private final Stack stack;
    private final Targets targets;
    private final Request request;
    private final String branch;
    private final Flow flow;
    private final Deque<Targets.Target> left;
    private final Consumer<Response> failure;
    private final List<InetAddress> tried = new ArrayList<>(1);
    private boolean cancelled;
    private volatile @Nullable Attempt current;

    /** The request as it was written to one target. */
    private final class Attempt {
        final Targets.Target target;
        final Flow used;
        final Endpoint via;
        final String ownBranch;

        /** Whether a later target has another address. */
        final boolean hasAlternative;

        volatile boolean heard;

        Attempt(Targets.Target target, Flow used) {
            this.target = target;
            this.used = used;
            int earlier = tried.indexOf(target.address());
            ownBranch = earlier == 0 ? branch : branch + ATTEMPT_MARK + earlier;
            Endpoint known = new Endpoint(
                    flow.remote().transport(),
                    target.address().getHostAddress(),
                    flow.remote().port());
            via = sender.sentBy(new Flow(known, flow.local()), used);
            hasAlternative = left.stream().anyMatch(later -> !later.address().equals(target.address()));
        }
    }

    Failover(
            RequestSender sender,
            Request request,
            String branch,
            Flow flow,
            List<Targets.Target> ways,
            Consumer<Response> failure) {
        this.sender = sender;
        stack = sender.stack;
        targets = sender.targets;
        this.request = request;
        this.branch = branch;
        this.flow = flow;
        this.failure = failure;
        left = new ArrayDeque<>(ways);
    }

    /** The user agent's branch, given that of any attempt. */
    static String branchOf(String written) {
        int mark = written.lastIndexOf(ATTEMPT_MARK);
        return mark < 0 ? written : written.substring(0, mark);
    }

    void next() {
        current = null;
        Targets.Target target = left.remove();
        if (target.flow().reliable()) {
            connect(target);
        } else {
            attempt(target, target.flow());
        }
    }

    /** Nothing is written until the connection is open, so giving up on it repeats nothing. */
    private void connect(Targets.Target target) {
        CompletableFuture<Flow> opened = stack.sockets.connect(target.flow(), target.address());
        if (opened.isDone() && !opened.isCompletedExceptionally()) {
            attempt(target, opened.join());
            return;
        }
        // A firewall may drop TCP silently, and a call should not wait long to learn that.
        Duration wait = left.isEmpty() ? Timeouts.TRANSACTION : target.forSize() ? Timeouts.T1 : Timeouts.T2;
        opened.copy().orTimeout(wait.toMillis(), TimeUnit.MILLISECONDS).whenComplete((used, refused) -> {
            if (refused == null) {
                later(() -> attempt(target, used));
            } else {
                targets.failed(target);
                opened.thenRun(() -> targets.connected(target));
                later(() -> nextOr(() -> target.forSize() ? sender.tooLarge() : RequestSender.UNREACHABLE));
            }
        });
    }

    private void attempt(Targets.Target target, Flow used) {
        if (cancelled) {
            end(Response.of(487));
            return;
        }
        tried.add(target.address());
        Attempt attempt = new Attempt(target, used);
        current = attempt;
        byte[] bytes = Messages.bytes(request, attempt.via, attempt.ownBranch);
        sender.write(
                request, attempt.via, attempt.ownBranch, bytes, used, cause -> later(() -> failed(attempt, cause)));
        if (!used.reliable() && attempt.hasAlternative) {
            // Timer F would use up all the time that the request's sender waits.
            stack.after(Timeouts.T2, () -> abandonIfUnheard(attempt));
        }
    }

    void closed(Flow connection) {
        Attempt attempt = current;
        if (attempt != null && attempt.used.equals(connection)) {
            abandonIfUnheard(attempt);
        }
    }

    private void abandonIfUnheard(Attempt attempt) {
        later(() -> {
            if (attempt.equals(current) && !attempt.heard && stack.end(attempt.ownBranch)) {
                failed(attempt, RequestSender.UNREACHABLE);
            }
        });
    }

    private void failed(Attempt attempt, Response cause) {
        if (!attempt.equals(current)) {
            return;
        }
        if (cause.status() == RequestSender.NO_ANSWER.status()) {
            targets.failed(attempt.target);
            end(cause);
        } else {
            nextOr(() -> cause);
        }
    }

    private void nextOr(Supplier<Response> cause) {
        if (left.isEmpty()) {
            end(cause.get());
        } else {
            next();
        }
    }

    private void end(Response cause) {
        current = null;
        sender.forget(branch, this);
        failure.accept(cause);
    }

    /** Whether a response is for the user agent. Called on the thread that parses. */
    boolean passes(Response response, String toBranch) {
        Attempt attempt = current;
        if (attempt == null || !attempt.ownBranch.equals(toBranch)) {
            // A 2xx to INVITE has made a dialog, wherever it comes from.
            return response.success();
        }
        attempt.heard = true;
        if (response.status() == 503
                && attempt.hasAlternative
                && request.toTag().isEmpty()) {
            later(() -> {
                left.removeIf(other -> other.address().equals(attempt.target.address()));
                failed(attempt, response.relayed());
            });
            return false;
        }
        if (!response.provisional()) {
            sender.forget(branch, this);
            stack.sockets.prefer(flow, attempt.target.address());
        }
        return true;
    }

    /** RFC 3261 9.1: a CANCEL goes where its INVITE went, by the same transport. */
    void cancel(Request cancel, Consumer<Response> cancelFailure) {
        cancelled = true;
        Attempt attempt = current;
        if (attempt != null) {
            attempt.heard = true;
            byte[] bytes = Messages.bytes(cancel, attempt.via, attempt.ownBranch);
            sender.write(cancel, attempt.via, attempt.ownBranch, bytes, attempt.used, cancelFailure);
        }
    }

    private void later(Runnable step) {
        sender.later(step, () -> end(RequestSender.UNREACHABLE));
    }
}
