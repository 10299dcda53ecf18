package org.callsign.media.internal.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.codec.FloorRequest;
import org.callsign.media.internal.floor.FloorRequestEntry.Basis;
import org.callsign.media.internal.plane.MediaCommand;
import org.callsign.media.internal.plane.NegotiatedMedia;
import org.callsign.media.internal.plane.RemoteMediaAddress;
import org.callsign.ports.media.Participant;
import org.callsign.site.Compatibility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IpcChannelTest {
    private static final UserId ANN = UserId.of("sip:Ann%20B@Example.org;x=1");

    private SocketChannel near;
    private SocketChannel far;
    private IpcChannel<MediaCommand> sender;
    private IpcChannel<MediaCommand> receiver;

    @BeforeEach
    void connect(@TempDir Path folder) throws IOException {
        try (ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            near = SocketChannel.open(listener.bind(UnixDomainSocketAddress.of(folder.resolve("s")))
                    .getLocalAddress());
            far = listener.accept();
        }
        sender = new IpcChannel<>(near, MediaCommand.class);
        receiver = new IpcChannel<>(far, MediaCommand.class);
    }

    @AfterEach
    void close() throws IOException {
        near.close();
        far.close();
    }

    private static MediaCommand.Join join(Participant who, InetAddress host) {
        Optional<InetSocketAddress> rtp = Optional.of(new InetSocketAddress(host, 65_534));
        RemoteMediaAddress remoteAddress =
                new RemoteMediaAddress(rtp, Optional.empty(), rtp, Optional.of(host), true, false);
        FloorRequest talker = new FloorRequest(
                FloorRequest.FloorType.DUAL,
                0xffff_ffffL,
                7,
                ANN,
                new FloorRequest.TrackInfo(true, "Führer ☎", List.of(1L, -2L)),
                0x8000);
        NegotiatedMedia negotiated = new NegotiatedMedia(
                who,
                true,
                remoteAddress,
                new NegotiatedMedia.Audio(97, 120, 16_000, false, true, true, -1),
                true,
                false,
                9,
                5);
        return new MediaCommand.Join(
                -3, Integer.MIN_VALUE, 17, negotiated, Optional.of(Basis.IMPLICIT), Optional.of(talker), false);
    }

    @Test
    void aCommandArrivesAsItWasSentWithItsSpellingAndScope() throws IOException {
        InetAddress linkLocal =
                Inet6Address.getByAddress(null, InetAddress.getByName("fe80::1").getAddress(), 3);
        MediaCommand sent = join(Participant.user(ANN, Compatibility.MCOP).withUrgency(Urgency.EMERGENCY), linkLocal);
        sender.send(sent);
        assertThat(receiver.receive().orElseThrow()).isEqualTo(sent).hasToString(sent.toString());
    }

    @Test
    void commandsLargerThanTheConnectionsBufferStayInOrder() throws Exception {
        List<AliasId> many = IntStream.range(0, 30_000)
                .mapToObj(i -> AliasId.of("sip:alias" + i + "@example.org"))
                .toList();
        MediaCommand large = join(Participant.NON_CONTROLLING.withAliases(many), InetAddress.getLoopbackAddress());
        List<MediaCommand> sent = List.of(new MediaCommand.StartFloor(1), large, new MediaCommand.Close(1));
        FutureTask<List<MediaCommand>> received = new FutureTask<>(() -> List.of(
                receiver.receive().orElseThrow(),
                receiver.receive().orElseThrow(),
                receiver.receive().orElseThrow()));
        new Thread(received).start();
        near.configureBlocking(false);
        for (MediaCommand command : sent) {
            sender.send(command);
        }
        assertThat(received.get()).isEqualTo(sent);
    }

    @Test
    void aQueueHoldsCommandsBackInOrderAndReportsAReaderThatIsTooFarBehind() throws IOException {
        near.configureBlocking(false);
        List<String> failures = new CopyOnWriteArrayList<>();
        IpcSendQueue<MediaCommand> queue = new IpcSendQueue<>(sender, failures::add);
        CompletableFuture<Boolean> bound = new CompletableFuture<>();
        queue.pauseUntil(bound);
        queue.send(new MediaCommand.StartFloor(1));
        sender.send(new MediaCommand.StartFloor(2));
        bound.complete(true);
        assertThat(List.of(receiver.receive().orElseThrow(), receiver.receive().orElseThrow()))
                .containsExactly(new MediaCommand.StartFloor(2), new MediaCommand.StartFloor(1));

        MediaCommand large = join(
                Participant.NON_CONTROLLING.withAliases(
                        Collections.nCopies(40_000, AliasId.of("sip:alias@example.org"))),
                InetAddress.getLoopbackAddress());
        Stream.generate(() -> large).limit(12).forEach(queue::send);

        assertThat(failures).contains("more than 8 MB wait for it to read them");
    }

    @Test
    void aWorkerDoesNotWaitForTheRestOfACommand() throws IOException {
        sender.send(new MediaCommand.Leave(1, 2));
        ByteBuffer frame = ByteBuffer.allocate(100);
        far.read(frame);
        far.configureBlocking(false);
        for (int at = 0; at < frame.position(); at++) {
            assertThat(receiver.receive()).isEmpty();
            near.write(frame.slice(at, 1));
        }
        assertThat(receiver.receive()).contains(new MediaCommand.Leave(1, 2));
        near.close();
        assertThatThrownBy(receiver::receive).isInstanceOf(EOFException.class);
    }

    @Test
    void aTypeThatCannotCrossIsRefusedBeforeAnythingIsSent() {
        record Odd(Map<String, String> attributes) {}
        assertThatThrownBy(() -> new IpcChannel<>(near, Odd.class)).hasMessageContaining("java.util.Map");
    }
}
