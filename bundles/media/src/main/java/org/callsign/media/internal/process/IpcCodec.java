package org.callsign.media.internal.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.Uri;

/**
 * How the values of a type are written between the two processes. Both run the same classes, so nothing names a type or
 * a field. A library would take longer to load than the whole media process does.
 */
record IpcCodec(Writer writer, Reader reader) {
    private static final IpcCodec INT = new IpcCodec((out, value) -> out.writeInt((Integer) value), DataInput::readInt);
    private static final IpcCodec LONG = new IpcCodec((out, value) -> out.writeLong((Long) value), DataInput::readLong);
    private static final IpcCodec TEXT = new IpcCodec(
            (out, value) -> writeBytes(out, value.toString().getBytes(UTF_8)), in -> new String(readBytes(in), UTF_8));
    private static final Map<Type, IpcCodec> PLAIN = Map.of(
            boolean.class,
            new IpcCodec((out, value) -> out.writeBoolean((Boolean) value), DataInput::readBoolean),
            int.class,
            INT,
            Integer.class,
            INT,
            long.class,
            LONG,
            Long.class,
            LONG,
            String.class,
            TEXT,
            Uri.class,
            new IpcCodec(TEXT.writer, in -> Uri.of((String) TEXT.reader.read(in))),
            InetAddress.class,
            new IpcCodec((out, value) -> writeAddress(out, (InetAddress) value), IpcCodec::readAddress),
            InetSocketAddress.class,
            new IpcCodec(
                    (out, value) -> {
                        writeAddress(out, ((InetSocketAddress) value).getAddress());
                        out.writeInt(((InetSocketAddress) value).getPort());
                    },
                    in -> new InetSocketAddress(readAddress(in), in.readInt())));

    interface Writer {
        void write(DataOutput out, Object value) throws IOException, ReflectiveOperationException;
    }

    interface Reader {
        Object read(DataInput in) throws IOException, ReflectiveOperationException;
    }

    /**
     * @throws IllegalArgumentException unless it is made of records, sealed types, enums, lists, optionals and the
     *     plain types
     */
    static IpcCodec of(Type type) {
        if (PLAIN.containsKey(type)) {
            return PLAIN.get(type);
        }
        if (type instanceof ParameterizedType generic && generic.getRawType().equals(List.class)) {
            return list(of(generic.getActualTypeArguments()[0]));
        }
        if (type instanceof ParameterizedType generic && generic.getRawType().equals(Optional.class)) {
            IpcCodec list = list(of(generic.getActualTypeArguments()[0]));
            return new IpcCodec(
                    (out, value) -> list.writer.write(
                            out, ((Optional<?>) value).stream().toList()),
                    in -> ((List<?>) list.reader.read(in)).stream().findFirst());
        }
        if (type instanceof Class<?> named && named.isEnum()) {
            List<?> constants = List.of(named.getEnumConstants());
            return new IpcCodec(
                    (out, value) -> out.writeByte(constants.indexOf(value)), in -> constants.get(in.readByte()));
        }
        if (type instanceof Class<?> named && named.isSealed()) {
            return oneOf(List.of(named.getPermittedSubclasses()));
        }
        if (type instanceof Class<?> named && named.isRecord()) {
            return record(named);
        }
        throw new IllegalArgumentException(type + " cannot go to the media process");
    }

    private static IpcCodec list(IpcCodec item) {
        return new IpcCodec(
                (out, value) -> {
                    out.writeInt(((List<?>) value).size());
                    for (Object each : (List<?>) value) {
                        item.writer.write(out, each);
                    }
                },
                in -> {
                    List<Object> items = new ArrayList<>();
                    for (int left = in.readInt(); left > 0; left--) {
                        items.add(item.reader.read(in));
                    }
                    return items;
                });
    }

    private static IpcCodec oneOf(List<Class<?>> kinds) {
        List<IpcCodec> codecs = kinds.stream().map(IpcCodec::of).toList();
        return new IpcCodec(
                (out, value) -> {
                    int kind = kinds.indexOf(value.getClass());
                    out.writeByte(kind);
                    codecs.get(kind).writer.write(out, value);
                },
                in -> codecs.get(in.readByte()).reader.read(in));
    }

    private static IpcCodec record(Class<?> type) {
        List<RecordComponent> components = List.of(type.getRecordComponents());
        List<Method> accessors =
                components.stream().map(RecordComponent::getAccessor).toList();
        List<IpcCodec> codecs =
                components.stream().map(each -> of(each.getGenericType())).toList();
        Class<?>[] parameters =
                components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new);
        Constructor<?> canonical;
        try {
            canonical = type.getDeclaredConstructor(parameters);
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(type + " has no canonical constructor", e);
        }
        return new IpcCodec(
                (out, value) -> {
                    for (int i = 0; i < codecs.size(); i++) {
                        codecs.get(i)
                                .writer
                                .write(out, requireNonNull(accessors.get(i).invoke(value)));
                    }
                },
                in -> {
                    Object[] values = new Object[codecs.size()];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = codecs.get(i).reader.read(in);
                    }
                    return canonical.newInstance(values);
                });
    }

    private static void writeAddress(DataOutput out, InetAddress address) throws IOException {
        writeBytes(out, address.getAddress());
        out.writeInt(address instanceof Inet6Address scoped ? scoped.getScopeId() : 0);
    }

    private static InetAddress readAddress(DataInput in) throws IOException {
        byte[] bytes = readBytes(in);
        int scope = in.readInt();
        return scope == 0 ? InetAddress.getByAddress(bytes) : Inet6Address.getByAddress(null, bytes, scope);
    }

    private static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static byte[] readBytes(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return bytes;
    }
}
