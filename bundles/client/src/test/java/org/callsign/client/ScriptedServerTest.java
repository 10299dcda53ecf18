package org.callsign.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.ConferenceInfo.Status;
import org.callsign.codec.ConferenceInfo.User;
import org.callsign.codec.Sdp;
import org.callsign.codec.SdpOrigin;
import org.callsign.codec.SpeechStream;
import org.callsign.codec.SpeechStream.Format;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.transport.Transport;
import org.callsign.sip.transport.Transports;
import org.callsign.site.Endpoint;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What Callsign itself seldom does to a client, done by a server that the test plays. */
class ScriptedServerTest {
    private static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    private static final UserId ANN = UserId.of("sip:ann@example.org");
    private static final UserId BEN = UserId.of("sip:ben@example.org");

    private final BlockingQueue<Asked> requests = new LinkedBlockingQueue<>();
    private final BlockingQueue<SipResponse> responses = new LinkedBlockingQueue<>();
    private Transports.Open server;
    private ClientEndpoint endpoint;
    private Client ann;
    private int sequence;

    private record Asked(SipRequest request, Transport.Responder responder) {
        void answer(SipResponse response) {
            responder.respond(Transport.inReplyTo(request, response.with("Contact", "<sip:cf@example.org;gr=1>"), "s"));
        }
    }

    @BeforeEach
    void open() throws IOException {
        Endpoint address;
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            address = Endpoint.of("udp:127.0.0.1:" + free.getLocalPort());
        }
        server = Transports.open(List.of(address));
        server.deliverTo(new Transport.Receiver() {
            @Override
            public void request(SipRequest request, SipFlow flow, Transport.Responder responder) {
                if (!request.is("ACK")) {
                    requests.add(new Asked(request, responder));
                }
            }

            @Override
            public void response(SipResponse response, String branch, SipFlow flow) {
                responses.add(response);
            }
        });
        endpoint = ClientEndpoint.open(address);
        ann = endpoint.client(Account.of(ANN.toString()));
    }

    @AfterEach
    void close() {
        endpoint.close();
        new Thread(server::close).start();
    }

    @Test
    void refreshesTheSessionAndEndsACallThatTheServerHasForgotten() throws InterruptedException {
        Call call = ann.call(CallRequest.chat(FIRE));
        next("INVITE").answer(SipResponse.OK.with("Session-Expires", "2;refresher=uac"));
        next("UPDATE").answer(SipResponse.DOES_NOT_EXIST);

        assertThat(call.state().when(Call.State.ENDED::equals)).succeedsWithin(Duration.ofMinutes(1));
    }

    @Test
    void endsACallWhoseAnswerCrossesTheCancel() throws InterruptedException {
        Call call = ann.call(CallRequest.privateCall(BEN));
        Asked invite = next("INVITE");
        CompletableFuture<Void> gone = call.hangUp();
        invite.answer(SipResponse.of(180));
        next("CANCEL").answer(SipResponse.OK);
        invite.answer(SipResponse.OK);
        next("BYE").answer(SipResponse.OK);

        gone.join();
        assertThatThrownBy(call.connected()::join).hasMessageContaining("cancelled");
    }

    @Test
    void appliesPartialRostersAndAsksAgainAfterAGap() throws InterruptedException {
        Call call = ann.call(CallRequest.chat(FIRE));
        next("INVITE").answer(SipResponse.OK);
        CompletableFuture<Void> following = call.connected().thenCompose(Call::followRoster);
        Asked subscribe = next("SUBSCRIBE");
        notify(subscribe, ConferenceInfo.full(FIRE, 1, List.of(User.of(ANN, Status.CONNECTED, Optional.empty()))));
        subscribe.answer(SipResponse.OK.with("Expires", "3600"));
        following.join();

        AliasId chief = AliasId.of("sip:chief@example.org");
        notify(
                subscribe,
                ConferenceInfo.partial(
                        FIRE, 2, List.of(User.deleted(ANN), User.of(BEN, Status.CONNECTED, Optional.of(chief)))));
        call.roster().when(Map.of(BEN, Optional.of(chief))::equals).join();

        notify(subscribe, ConferenceInfo.partial(FIRE, 4, List.of(User.deleted(BEN))));
        assertThat(next("SUBSCRIBE").request().toTag()).contains("s");
        assertThat(call.roster().get()).containsOnlyKeys(BEN);
    }

    @Test
    void repeatsItsAnswerUntilTheAckAndKeepsTheOfferedPacking() throws InterruptedException {
        try (DatagramSocket media = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Format aligned = new Format(104, Format.AMR_WB.rtpmap(), Optional.of("octet-align=1"));
            SpeechStream speech =
                    SpeechStream.of("127.0.0.1", media.getLocalPort(), List.of(Format.of(0, "PCMU/8000"), aligned));
            send(SipRequest.of("INVITE", ANN.uri())
                    .with("From", "<sip:cf@example.org>;tag=s")
                    .with("To", "<" + ANN + ">")
                    .with("Call-ID", "1")
                    .with("Contact", "<sip:cf@example.org;gr=1>")
                    .with(Body.of(Sdp.offer(SdpOrigin.of(1, "127.0.0.1"), speech, Optional.empty()))));

            for (int copy = 0; copy < 2; ) {
                SipResponse response = responses.poll(1, TimeUnit.MINUTES);
                if (!response.provisional()) {
                    assertThat(response.part(Sdp.class)
                                    .flatMap(Sdp::speech)
                                    .orElseThrow()
                                    .formats())
                            .containsExactly(aligned);
                    copy++;
                }
            }
            assertThat(ann.calls().next().join().packing()).isEqualTo(AmrPacking.OCTET_ALIGNED);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void closingAnEndpointFailsWhatIsUnderWayAndWhatComesLater() throws InterruptedException {
        CompletableFuture<Void> underWay = ann.logOn();
        next("REGISTER");
        endpoint.close();

        assertThatThrownBy(underWay::join).hasMessageContaining("the station is closed");
        assertThatThrownBy(ann.affiliate(FIRE)::join).hasMessageContaining("the station is closed");
    }

    private Asked next(String method) throws InterruptedException {
        Asked asked = requests.poll(1, TimeUnit.MINUTES);
        assertThat(asked).extracting(next -> next.request().method()).isEqualTo(method);
        return asked;
    }

    private void notify(Asked subscribe, ConferenceInfo roster) {
        SipRequest request = subscribe.request();
        send(SipRequest.of("NOTIFY", request.uriIn("Contact").orElseThrow())
                .with("From", request.headers().text("To").orElseThrow() + ";tag=s")
                .with("To", request.headers().text("From").orElseThrow())
                .with("Call-ID", request.callId())
                .with("Event", "conference")
                .with("Subscription-State", "active")
                .with(Body.of(roster)));
    }

    private void send(SipRequest request) {
        server.send(
                request.with("CSeq", ++sequence + " " + request.method()),
                "z9hG4bK" + sequence,
                SipFlow.to(endpoint.address()));
    }
}
