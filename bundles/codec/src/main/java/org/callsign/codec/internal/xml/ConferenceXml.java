package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.codec.ConferenceInfo;
import org.callsign.codec.ConferenceInfo.State;
import org.callsign.codec.ConferenceInfo.Status;
import org.callsign.codec.internal.Values;
import org.jspecify.annotations.Nullable;

/** A conference document (RFC 4575) with the alias extension of TS 24.379 10.1.3.6. */
final class ConferenceXml implements Binding.Document {
    private static final Vocabulary VOCABULARY = new Vocabulary(
            "urn:ietf:params:xml:ns:conference-info",
            "mcpttConfInfo",
            "urn:3gpp:ns:mcpttConfInfo:1.0",
            Set.of("functional-alias"));

    @XmlAttribute
    @Nullable
    String entity;

    @XmlAttribute
    @Nullable
    String state;

    @XmlAttribute
    @Nullable
    String version;

    @XmlElement
    @Nullable
    UsersXml users;

    static ConferenceXml of(ConferenceInfo info) {
        ConferenceXml xml = new ConferenceXml();
        xml.entity = info.entity().toString();
        xml.state = Values.word(info.state());
        xml.version = Long.toString(info.version());
        if (info.state() != State.DELETED || !info.users().isEmpty()) {
            UsersXml users = new UsersXml();
            users.state = unlessFull(info.state());
            users.users = info.users().stream().map(UserXml::of).toList();
            xml.users = users;
        }
        return xml;
    }

    @Override
    public Vocabulary vocabulary() {
        return VOCABULARY;
    }

    @Override
    public ConferenceInfo toPart(XmlReader xml) {
        State whole = state(state);
        // The users are all that we read, so a partial document that replaces them is a full one.
        boolean replaced = whole == State.PARTIAL && users != null && "full".equals(users.state);
        return new ConferenceInfo(
                GroupId.of(Values.required("entity", entity)),
                replaced ? State.FULL : whole,
                Values.text(version)
                        .map(text -> Values.number(text, Long.MAX_VALUE))
                        .orElse(0L),
                users == null
                        ? List.of()
                        : users.users.stream().map(UserXml::value).toList());
    }

    private static State state(@Nullable String text) {
        return Values.text(text)
                .map(word -> Values.knownWord(State.class, "state", word))
                .orElse(State.FULL);
    }

    private static @Nullable String unlessFull(State state) {
        return state == State.FULL ? null : Values.word(state);
    }

    static final class UsersXml {
        @XmlAttribute
        @Nullable
        String state;

        @XmlElement(name = "user")
        List<UserXml> users = new ArrayList<>();
    }

    @XmlType(propOrder = {"roles", "endpoints"})
    static final class UserXml {
        @XmlAttribute
        @Nullable
        String entity;

        @XmlAttribute
        @Nullable
        String state;

        @XmlElementWrapper
        @XmlElement(name = "entry")
        @Nullable
        List<String> roles;

        @XmlElement(name = "endpoint")
        List<EndpointXml> endpoints = new ArrayList<>();

        static UserXml of(ConferenceInfo.User user) {
            UserXml xml = new UserXml();
            xml.entity = user.id().toString();
            xml.state = unlessFull(user.state());
            xml.roles = user.roles().isEmpty() ? null : user.roles();
            if (user.status().isPresent() || user.alias().isPresent()) {
                EndpointXml endpoint = new EndpointXml();
                endpoint.entity = xml.entity;
                endpoint.state = xml.state;
                endpoint.status = Binding.text(user.status().map(Values::word));
                endpoint.alias = Binding.text(user.alias());
                xml.endpoints.add(endpoint);
            }
            return xml;
        }

        ConferenceInfo.User value() {
            EndpointXml endpoint = endpoints.isEmpty() ? new EndpointXml() : endpoints.get(0);
            return new ConferenceInfo.User(
                    UserId.of(Values.required("entity in a user", entity)),
                    state(state),
                    Values.text(endpoint.status).flatMap(word -> Values.word(Status.class, word)),
                    Values.text(endpoint.alias).map(AliasId::of),
                    roles == null
                            ? List.of()
                            : roles.stream().map(String::strip).toList());
        }
    }

    @XmlType(propOrder = {"status", "alias"})
    static final class EndpointXml {
        @XmlAttribute
        @Nullable
        String entity;

        @XmlAttribute
        @Nullable
        String state;

        @XmlElement
        @Nullable
        String status;

        @XmlElement(name = "functional-alias")
        @Nullable
        String alias;
    }
}
