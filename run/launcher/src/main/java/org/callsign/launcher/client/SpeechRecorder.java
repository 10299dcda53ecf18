package org.callsign.launcher.client;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.function.Consumer;
import org.callsign.client.AmrFrame;
import org.callsign.client.AmrPacking;
import org.callsign.client.RtpPacket;
import org.jspecify.annotations.Nullable;

/** Saves what is heard, in whichever call, as an AMR-WB file. The file is whole after each frame. */
final class SpeechRecorder {
    private final Consumer<String> output;
    private @Nullable Recording recording;
    private int frames;

    private record Recording(Path path, OutputStream out) {}

    SpeechRecorder(Consumer<String> output) {
        this.output = output;
    }

    synchronized void start(Path path) throws IOException {
        OutputStream out = Files.newOutputStream(path, StandardOpenOption.CREATE_NEW);
        stop();
        recording = new Recording(path, out);
        frames = 0;
        out.write(AmrFrame.fileHeader());
        output.accept("Saving what you hear in " + path + ". `record` alone stops.");
    }

    synchronized void heard(AmrPacking packing, RtpPacket packet) {
        if (recording == null) {
            return;
        }
        try {
            for (AmrFrame frame : packing.unpack(packet.payload())) {
                recording.out().write(frame.stored());
                frames++;
            }
        } catch (IllegalArgumentException notSpeech) {
            output.accept("A packet was not saved: " + notSpeech.getMessage());
        } catch (IOException e) {
            output.accept(recording.path() + " cannot be written: " + e.getMessage());
            stop();
        }
    }

    /** Whether anything was being recorded. */
    synchronized boolean stop() {
        Recording ended = recording;
        recording = null;
        if (ended != null) {
            try {
                ended.out().close();
                output.accept("Saved " + length(frames) + " in " + ended.path() + ".");
            } catch (IOException e) {
                output.accept(ended.path() + " cannot be written: " + e.getMessage());
            }
        }
        return ended != null;
    }

    static String length(int frames) {
        return String.format(Locale.ROOT, "%.2f s", AmrFrame.LENGTH.toMillis() * frames / 1000.0);
    }
}
