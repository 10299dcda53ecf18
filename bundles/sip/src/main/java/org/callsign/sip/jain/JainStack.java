package org.callsign.sip.jain;

import static java.util.Objects.requireNonNull;

import gov.nist.core.CommonLogger;
import gov.nist.javax.sip.EventScanner;
import gov.nist.javax.sip.EventWrapper;
import gov.nist.javax.sip.ListeningPointImpl;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.HopImpl;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.SIPTransaction;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TooManyListenersException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import javax.sip.ClientTransaction;
import javax.sip.InvalidArgumentException;
import javax.sip.PeerUnavailableException;
import javax.sip.SipException;
import javax.sip.TransactionState;
import javax.sip.address.Hop;
import org.callsign.sip.SipCounters;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipTimers;
import org.callsign.sip.net.RejectionCounters;
import org.callsign.sip.net.SipSockets;
import org.callsign.site.Endpoint;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** JAIN-SIP, set up for transactions without dialogs. */
final class JainStack extends SipStackImpl {
    static final String COOKIE = "z9hG4bK";

    private static final Logger LOG = LoggerFactory.getLogger(JainStack.class);
    private static final String PREFIX = "gov.nist.javax.sip.";

    /** The heap that an INVITE transaction holds, for up to 32 s. */
    private static final int BYTES_PER_INVITE = 4 * 1024;

    private static final long EXPIRY_MILLIS = 250;

    /** JAIN-SIP requires a message's source address, but only copies it to a field of an event. */
    private static final InetAddress PLACEHOLDER_SOURCE = InetAddress.getLoopbackAddress();

    final SipSockets sockets;
    final NonInviteServerTransactions nonInviteTransactions = new NonInviteServerTransactions(System::nanoTime);

    /** A copy of a request that was refused for load must be refused too: its sender was told that it had no effect. */
    final RefusedRequests refusals = new RefusedRequests(System::nanoTime);

    private final AtomicLong largeRequests = new AtomicLong();
    private final RejectionCounters rejections;
    private final Map<Endpoint, JainMessageProcessor> processors = new HashMap<>();
    private final JainSipListener listener = new JainSipListener();
    private final long memoryBudget = Runtime.getRuntime().maxMemory() / 4;

    private JainStack(SipSockets sockets, RejectionCounters rejections) throws PeerUnavailableException {
        super(properties());
        this.sockets = sockets;
        this.rejections = rejections;
    }

    static JainStack create(SipSockets sockets, RejectionCounters rejections) throws SipException {
        CommonLogger.legacyLogger = new JainStackLogger();
        JainStack stack = new JainStack(sockets, rejections);
        for (Endpoint local : sockets.listeningPoints()) {
            try {
                stack.serve(local);
            } catch (SipException | InvalidArgumentException | TooManyListenersException e) {
                stack.stop();
                throw new SipException(local + ": " + e.getMessage(), e);
            }
        }
        stack.getTimer()
                .scheduleWithFixedDelay(task(stack.nonInviteTransactions::expire), EXPIRY_MILLIS, EXPIRY_MILLIS);
        return stack;
    }

    private void serve(Endpoint local) throws SipException, InvalidArgumentException, TooManyListenersException {
        setMessageProcessorFactory((stack, address, port, transport) ->
                processors.computeIfAbsent(local, point -> new JainMessageProcessor(stack, address, point, sockets)));
        createSipProvider(createListeningPoint(
                        local.host(), local.port(), local.transport().name()))
                .addSipListener(listener);
    }

    private static Properties properties() {
        Properties properties = new Properties();
        properties.setProperty("javax.sip.STACK_NAME", "callsign");
        properties.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
        properties.setProperty("javax.sip.ROUTER_PATH", FlowRouter.class.getName());
        properties.setProperty("javax.sip.USE_ROUTER_FOR_ALL_URIS", "true");
        Map<String, String> own = new HashMap<>();
        own.put("STACK_LOGGER", JainStackLogger.class.getName());
        own.put("SERVER_LOGGER", JainStackLogger.class.getName());
        own.put("MESSAGE_PARSER_FACTORY", JainMessageParser.class.getName());
        own.put("TIMER_CLASS_NAME", JainTimerWheel.class.getName());
        own.put("AUTOMATIC_DIALOG_ERROR_HANDLING", "false");
        own.put("CANCEL_CLIENT_TRANSACTION_CHECKED", "false");
        own.put("DELIVER_UNSOLICITED_NOTIFY", "true");
        own.put("REENTRANT_LISTENER", "true");
        own.put("RELEASE_REFERENCES_STRATEGY", "Normal");
        own.forEach((name, value) -> properties.setProperty(PREFIX + name, value));
        return properties;
    }

    boolean isOverMemoryBudget() {
        return heapOfServerTransactions() > memoryBudget;
    }

    /** Past this point, the requests that are admitted despite overload are served without a transaction. */
    boolean isFull() {
        return heapOfServerTransactions() > memoryBudget + memoryBudget / 4;
    }

    /**
     * Counts a request that is much larger than usual toward the heap of the transactions, for at most this long.
     *
     * @return an action that stops counting it earlier
     */
    Runnable reserveMemory(int bytes, Duration maxDuration) {
        if (bytes <= 2 * BYTES_PER_INVITE) {
            return () -> {};
        }
        largeRequests.addAndGet(bytes);
        AtomicInteger held = new AtomicInteger(bytes);
        Runnable release = () -> largeRequests.addAndGet(-held.getAndSet(0));
        SIPStackTimerTask expiry = task(release);
        getTimer().schedule(expiry, maxDuration.toMillis());
        return () -> {
            getTimer().cancel(expiry);
            release.run();
        };
    }

    long heapOfServerTransactions() {
        return nonInviteTransactions.bytes()
                + largeRequests.get()
                + (long) getServerTransactionTableSize() * BYTES_PER_INVITE;
    }

    /** Gives a request to its transaction, and returns that if it is new. */
    @Nullable
    SIPServerTransaction passRequest(PlainRequest request, SipFlow flow) {
        request.setRemoteAddress(PLACEHOLDER_SOURCE);
        FlowChannel channel = channel(flow, () -> {});
        if (newSIPServerRequest(request, channel) instanceof SIPServerTransaction transaction) {
            try {
                transaction.processRequest(request, channel);
            } catch (RuntimeException e) {
                LOG.warn("The stack failed on a request from {}: {}", flow, e.toString());
            } finally {
                transaction.releaseSem();
            }
        }
        return request.getApplicationData() instanceof SIPServerTransaction started ? started : null;
    }

    /**
     * Gives a response to its transaction, and returns whether to deliver it to the user agent. A stray response is
     * filtered here, because JAIN-SIP would search every transaction for it.
     */
    boolean passResponse(SIPResponse response, SipFlow flow) {
        boolean invite = response.getCSeq().getMethod().equals("INVITE");
        boolean inviteAccepted = invite && response.getStatusCode() / 100 == 2;
        if (!(findTransaction(response.getTransactionId(), false) instanceof SIPClientTransaction known)
                || !known.isMessagePartOfTransaction(response)) {
            if (!inviteAccepted) {
                rejections.add(SipCounters.Cause.STRAY);
            }
            return inviteAccepted;
        }
        response.setRemoteAddress(PLACEHOLDER_SOURCE);
        FlowChannel channel = channel(flow, () -> {});
        if (newSIPServerResponse(response, channel) instanceof SIPClientTransaction transaction) {
            try {
                if (transaction.checkFromTag(response)) {
                    transaction.processResponse(response, channel);
                }
            } finally {
                transaction.releaseSem();
            }
        }
        return inviteAccepted || !invite || JainMessageParser.ParseState.of(response).delivered;
    }

    /** Starts a client transaction. */
    void send(PlainRequest request, SipFlow flow, Runnable onUnreachable, Runnable onTimeout) throws SipException {
        String id = request.getTransactionId();
        FlowChannel channel = channel(flow, () -> {
            if (end(id)) {
                onUnreachable.run();
            }
        });
        MessageProcessor processor = channel.getMessageProcessor();
        request.channel = channel;
        request.hop = new HopImpl(processor.getSavedIpAddress(), processor.getPort(), processor.getTransport());
        ClientTransaction transaction =
                processor.getListeningPoint().getProvider().getNewClientTransaction(request);
        transaction.setApplicationData(onTimeout);
        // Timer K (T4) would keep each transaction for 5 s, only to absorb retransmitted responses. Those are dropped
        // as strays anyway.
        ((SIPTransaction) transaction).setTimerT4(0);
        transaction.sendRequest();
        if (request.getMethod().equals("CANCEL")) {
            // RFC 3261 9.1. The stack would wait for ever for the final response to a cancelled INVITE.
            String invite = request.getTopmostVia().getBranch();
            after(SipTimers.TRANSACTION, () -> end(invite));
        }
    }

    void after(Duration delay, Runnable work) {
        getTimer().schedule(task(work), delay.toMillis());
    }

    private static SIPStackTimerTask task(Runnable work) {
        return new SIPStackTimerTask() {
            @Override
            public void runTask() {
                work.run();
            }

            @Override
            public Object getThreadHash() {
                return work;
            }
        };
    }

    boolean hasClientTransaction(String branch) {
        return findTransaction(branch.toLowerCase(Locale.ROOT), false) != null;
    }

    /** Ends a client transaction, and says whether there was one. */
    boolean end(String id) {
        SIPTransaction transaction = findTransaction(id.toLowerCase(Locale.ROOT), false);
        if (transaction != null) {
            discard(transaction);
        }
        return transaction != null;
    }

    void discard(SIPTransaction transaction) {
        transaction.setState(TransactionState.TERMINATED.getValue());
        removeTransaction(transaction);
    }

    private FlowChannel channel(SipFlow flow, Runnable failed) {
        return new FlowChannel(requireNonNull(processors.get(sockets.listeningPoint(flow))), flow, failed);
    }

    @Override
    public MessageChannel createMessageChannel(SIPRequest request, MessageProcessor processor, Hop hop) {
        return requireNonNull(((PlainRequest) request).channel);
    }

    /** The user agent matches a CANCEL by key; the stack would search all transactions for each one. */
    @Override
    public @Nullable SIPTransaction findCancelTransaction(SIPRequest cancel, boolean server) {
        return null;
    }

    /** The features match a NOTIFY to its subscription; the stack would search all transactions for each one. */
    @Override
    public @Nullable SIPClientTransaction findSubscribeTransaction(SIPRequest notify, ListeningPointImpl point) {
        return null;
    }

    /**
     * Only {@code stopStack} calls this, and then sleeps for a second, which would delay a standby's take-over.
     * Interrupting this thread first makes that sleep return at once, and the sleep clears the interrupt.
     */
    @Override
    public void closeAllSockets() {
        super.closeAllSockets();
        Thread.currentThread().interrupt();
    }

    @Override
    public void stop() {
        EventScanner scanner = getEventScanner();
        super.stop();
        // The scanner's thread ends only when an event wakes it.
        scanner.addEvent(new EventWrapper(null, null));
    }
}
