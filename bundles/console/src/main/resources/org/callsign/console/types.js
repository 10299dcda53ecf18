/**
 * What the console reads of the HTTP API's answers.
 *
 * @typedef {Record<string, string>} Texts
 * @typedef {"normal" | "imminent-peril" | "emergency"} Urgency
 * @typedef {{ users: number, loggedOn: number, groups: number, affiliations: number, aliases: number,
 *   aliasHolders: number, calls: number, emergencies: number, privateEmergencies: number }} Counts
 * @typedef {{ status: string, faults: { part: string, message: string }[], version: string, started: string,
 *   domain: string | null, counts: Counts | null, policies: Policy[] }} Status
 * @typedef {{ id: string, displayName: string | null, enabled: boolean, peer: string | null, attributes: Texts,
 *   registrations: { identity: string, address: string, clients: string[], lastSeen: string | null }[],
 *   affiliations: { group: string, client: string }[], aliases: string[],
 *   subscriptions: { feature: string, resource: string, address: string }[] }} User
 * @typedef {{ id: string, displayName: string | null, type: string, peer: string | null, attributes: Texts,
 *   constituents: string[], members: number, affiliated: number, urgency: Urgency }} Group
 * @typedef {{ id: string, priority: number, clients: string[] }} Member
 * @typedef {{ group: string, urgency: Urgency }} Emergency
 * @typedef {{ initiator: string, other: string }} PrivateEmergency
 * @typedef {{ id: string, peer: string | null, attributes: Texts, users: number, maxHolders: number | null,
 *   takeOver: boolean, holders: string[] }} Alias
 * @typedef {{ id: string, type: string, caller: string, group: string | null, calledAlias: string | null,
 *   urgency: Urgency, started: string, participants: { user: string, alias: string | null }[],
 *   talker: { user: string | null, alias: string | null } | null }} Call
 * @typedef {{ name: string, state: string, bundle: string, version: string, points: string[], error: string | null,
 *   canRollBack: boolean }} Policy
 * @typedef {{ name: string, facts: string[] }} Point
 * @typedef {{ policy: string, version: string, shadow: boolean, answer: string, reason: string,
 *   micros: number }} Answer
 * @typedef {{ id: number, time: string, point: string, question: Texts, answers: Answer[], outcome: string,
 *   shadowOutcome: string | null }} Decision
 * @typedef {{ id: number, time: string, direction: "received" | "sent", address: string, user: string | null,
 *   method: string, status: number | null, event: string, callId: string, mediaTypes: string[] }} Message
 * @typedef {{ head: string, bodies: { mediaType: string, text: string }[] }} MessageText
 */

/**
 * @template T
 * @typedef {{ items: T[], total: number, offset: number, limit: number }} Page
 */

export {};
