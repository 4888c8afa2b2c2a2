SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.bookmarks (
    rsu bigint NOT NULL,
    number bigint NOT NULL
);
CREATE TABLE public.broadcasts (
    rsu bigint NOT NULL,
    dictionary integer NOT NULL,
    bytes bytea NOT NULL
);
CREATE TABLE public.claims (
    rsu bigint NOT NULL,
    digest uuid NOT NULL,
    number bigint NOT NULL,
    stored_at timestamp with time zone NOT NULL
);
CREATE TABLE public.dictionaries (
    rsu bigint NOT NULL,
    version integer NOT NULL,
    published_at timestamp with time zone NOT NULL,
    length_metres double precision NOT NULL,
    segment_length double precision NOT NULL,
    segment_count integer NOT NULL,
    depth integer NOT NULL,
    corridor double precision NOT NULL,
    reach integer NOT NULL,
    max_hops integer NOT NULL,
    decoder text NOT NULL,
    m1 integer NOT NULL,
    k1 integer NOT NULL,
    m2 integer NOT NULL,
    k2 integer NOT NULL,
    max_age integer,
    n integer,
    target_error double precision,
    predicted_error double precision
);
CREATE TABLE public.findings (
    rsu bigint NOT NULL,
    number bigint NOT NULL,
    stored_at timestamp with time zone NOT NULL,
    acknowledged_by text,
    proposed_n integer,
    proposed_filters integer[],
    proposed_error double precision,
    kind text NOT NULL,
    subject bigint NOT NULL,
    vehicle bigint,
    dictionary integer,
    segment integer,
    other_vehicle bigint,
    other_segment integer,
    observed double precision,
    allowed double precision,
    receptions bigint[] NOT NULL,
    first_at timestamp with time zone NOT NULL,
    last_at timestamp with time zone NOT NULL,
    count bigint NOT NULL,
    cleared boolean NOT NULL,
    acknowledged_at timestamp with time zone
);
CREATE TABLE public.receptions (
    rsu bigint NOT NULL,
    number bigint NOT NULL,
    stored_at timestamp with time zone NOT NULL,
    received_at timestamp with time zone NOT NULL,
    source bigint NOT NULL,
    sequence bigint NOT NULL,
    from_vehicle bigint NOT NULL,
    dictionary integer NOT NULL,
    hops integer NOT NULL,
    candidate_count integer NOT NULL,
    outcome text NOT NULL,
    vehicles bigint[],
    segments integer[],
    packet bytea NOT NULL,
    candidates jsonb,
    violations jsonb,
    partial_path jsonb
)
PARTITION BY RANGE (stored_at);
CREATE VIEW public.hops AS
 SELECT r.rsu,
    r.number,
    r.received_at,
    r.dictionary,
    r.outcome,
    hop.place,
    hop.vehicle,
    hop.segment
   FROM public.receptions r,
    LATERAL UNNEST(r.vehicles, r.segments) WITH ORDINALITY hop(vehicle, segment, place);
CREATE TABLE public.ledgers (
    rsu bigint NOT NULL,
    last_number bigint NOT NULL,
    revision bigint NOT NULL,
    newest_received_at timestamp with time zone,
    last_stored_at timestamp with time zone
);
CREATE TABLE public.locations (
    rsu bigint NOT NULL,
    vehicle bigint NOT NULL,
    dictionary integer NOT NULL,
    segment integer NOT NULL,
    seen_at timestamp with time zone NOT NULL,
    stored_at timestamp with time zone NOT NULL
);
CREATE TABLE public.mentions (
    rsu bigint NOT NULL,
    start timestamp with time zone NOT NULL,
    kind text NOT NULL,
    subject bigint NOT NULL,
    stored_at timestamp with time zone NOT NULL,
    first_at timestamp with time zone NOT NULL,
    last_at timestamp with time zone NOT NULL
);
CREATE TABLE public.migrations (
    migration_id character varying(150) NOT NULL,
    product_version character varying(32) NOT NULL
);
CREATE TABLE public.recent_refusals (
    rsu bigint NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    code text NOT NULL,
    detail text NOT NULL,
    from_vehicle bigint,
    source bigint
);
CREATE TABLE public.receptions_20261224_20261231 (
    rsu bigint NOT NULL,
    number bigint NOT NULL,
    stored_at timestamp with time zone NOT NULL,
    received_at timestamp with time zone NOT NULL,
    source bigint NOT NULL,
    sequence bigint NOT NULL,
    from_vehicle bigint NOT NULL,
    dictionary integer NOT NULL,
    hops integer NOT NULL,
    candidate_count integer NOT NULL,
    outcome text NOT NULL,
    vehicles bigint[],
    segments integer[],
    packet bytea NOT NULL,
    candidates jsonb,
    violations jsonb,
    partial_path jsonb
);
CREATE TABLE public.receptions_20261231_20270107 (
    rsu bigint NOT NULL,
    number bigint NOT NULL,
    stored_at timestamp with time zone NOT NULL,
    received_at timestamp with time zone NOT NULL,
    source bigint NOT NULL,
    sequence bigint NOT NULL,
    from_vehicle bigint NOT NULL,
    dictionary integer NOT NULL,
    hops integer NOT NULL,
    candidate_count integer NOT NULL,
    outcome text NOT NULL,
    vehicles bigint[],
    segments integer[],
    packet bytea NOT NULL,
    candidates jsonb,
    violations jsonb,
    partial_path jsonb
);
CREATE TABLE public.refusal_counts (
    rsu bigint NOT NULL,
    start timestamp with time zone NOT NULL,
    code text NOT NULL,
    count bigint NOT NULL,
    last_at timestamp with time zone NOT NULL
);
CREATE TABLE public.rsus (
    id bigint NOT NULL,
    name text NOT NULL,
    latitude double precision NOT NULL,
    longitude double precision NOT NULL,
    silent_after integer NOT NULL,
    signing_key bytea NOT NULL,
    registered_at timestamp with time zone NOT NULL
);
CREATE TABLE public.segments (
    rsu bigint NOT NULL,
    dictionary integer NOT NULL,
    id integer NOT NULL,
    parent integer,
    depth integer NOT NULL,
    start_metres double precision NOT NULL,
    end_metres double precision NOT NULL,
    south double precision NOT NULL,
    west double precision NOT NULL,
    north double precision NOT NULL,
    east double precision NOT NULL,
    line json NOT NULL
);
CREATE TABLE public.sightings (
    rsu bigint NOT NULL,
    start timestamp with time zone NOT NULL,
    vehicle bigint NOT NULL,
    dictionary integer NOT NULL,
    segment integer NOT NULL,
    receptions integer NOT NULL,
    stored_at timestamp with time zone NOT NULL,
    first_at timestamp with time zone NOT NULL,
    last_at timestamp with time zone NOT NULL
);
CREATE TABLE public.tallies (
    rsu bigint NOT NULL,
    start timestamp with time zone NOT NULL,
    dictionary integer NOT NULL,
    outcome text NOT NULL,
    hops integer NOT NULL,
    receptions integer NOT NULL,
    stored_at timestamp with time zone NOT NULL
);
CREATE TABLE public.tokens (
    id bigint NOT NULL,
    name text NOT NULL,
    role text NOT NULL,
    rsu bigint,
    hash bytea NOT NULL,
    configured boolean NOT NULL,
    issued_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);
ALTER TABLE public.tokens ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.tokens_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.vehicles (
    rsu bigint NOT NULL,
    id bigint NOT NULL,
    link_key bytea NOT NULL,
    expires_at timestamp with time zone,
    min_segment_length double precision,
    written_at timestamp with time zone NOT NULL
);
CREATE TABLE public.watches (
    rsu bigint NOT NULL,
    number bigint NOT NULL,
    revision bigint NOT NULL,
    last_finding bigint NOT NULL,
    silent boolean NOT NULL,
    outgrown integer,
    memory bytea,
    stored_at timestamp with time zone
);
ALTER TABLE ONLY public.receptions ATTACH PARTITION public.receptions_20261224_20261231 FOR VALUES FROM ('2026-12-24 00:00:00+00') TO ('2026-12-31 00:00:00+00');
ALTER TABLE ONLY public.receptions ATTACH PARTITION public.receptions_20261231_20270107 FOR VALUES FROM ('2026-12-31 00:00:00+00') TO ('2027-01-07 00:00:00+00');
INSERT INTO public.bookmarks (rsu, number) VALUES (1, 12);
INSERT INTO public.broadcasts (rsu, dictionary, bytes) VALUES (1, 1, '\x52534401000000010001005b04001d01020f000100000000403900000000000000080000daf4faf203f686c38101e1860bcaec2c46b1d9b4e318f508d0da48a20dea1b2cc21945bf65c0a2cd70258e87ce8667072e4701af5c80b2a2d5262f2a2605d9e466ae55175d2a5990e0c3edc316f26b88');
INSERT INTO public.broadcasts (rsu, dictionary, bytes) VALUES (1, 2, '\x52534401000000010002004004000101000f000100000000403900000000000000030000daf4faf203f686c38101e1860bcaec2cd00f2cfb01e6772db1b7b1ace40c2a9cadc5c19459841c8f9a8491d3085ddd366ef1c72b7106e22ea0ab2fa968fc9f836fa4060c9ae11155b98d84fe18407744');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '00000001-08bb-d7f1-fc8c-2c2f8d5cc84f', 1, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '00000002-6048-e0a2-7668-cda35664114f', 2, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '00000003-0b13-d5d8-57a9-84d6b17d1956', 3, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '00000005-285f-6b44-0076-6af663c6edf1', 4, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '00000006-22d8-8a78-ed56-a2f592782db4', 5, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '00000007-b35e-59c8-a699-1f2ce9d30295', 6, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '00000008-f7ce-9455-4d43-7b1251644c17', 7, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '00000009-708d-a0bf-ee06-1106be022587', 8, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '0000000a-1996-f290-7463-7c88ae343bab', 9, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '0000000b-990c-1099-b828-228e2dad9a42', 10, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '0000000c-dd98-c2e2-e083-8158b1afd211', 11, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.claims (rsu, digest, number, stored_at) VALUES (1, '0000000d-de99-1919-335d-d2be3ab6d2d3', 12, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.dictionaries (rsu, version, published_at, length_metres, segment_length, segment_count, depth, corridor, reach, max_hops, decoder, m1, k1, m2, k2, max_age, n, target_error, predicted_error) VALUES (1, 1, '2026-12-25 04:32:08.922804+00', 2700.438970049443, 337.5548712561804, 8, 7, 25, 1, 15, 'sealed', 91, 4, 29, 1, NULL, 20, 0.001, 1.2462520956192212e-09);
INSERT INTO public.dictionaries (rsu, version, published_at, length_metres, segment_length, segment_count, depth, corridor, reach, max_hops, decoder, m1, k1, m2, k2, max_age, n, target_error, predicted_error) VALUES (1, 2, '2026-12-25 04:32:09.233225+00', 2700.438970049443, 900.1463233498143, 3, 2, 25, 1, 15, 'subset', 64, 4, 1, 1, NULL, NULL, NULL, NULL);
INSERT INTO public.findings (rsu, number, stored_at, acknowledged_by, proposed_n, proposed_filters, proposed_error, kind, subject, vehicle, dictionary, segment, other_vehicle, other_segment, observed, allowed, receptions, first_at, last_at, count, cleared, acknowledged_at) VALUES (1, 1, '2026-12-25 04:32:09.676229+00', 'First operator', NULL, NULL, NULL, 'broken-route', 5, 5, 1, 7, 2, 1, NULL, NULL, '{4,5,6,7,8,9,10,11}', '2026-03-01 12:00:04+00', '2026-03-01 12:00:11+00', 8, false, '2026-12-25 04:32:10.039697+00');
INSERT INTO public.ledgers (rsu, last_number, revision, newest_received_at, last_stored_at) VALUES (1, 12, 4, '2026-03-01 12:00:12+00', '2026-12-25 04:32:09.507342+00');
INSERT INTO public.locations (rsu, vehicle, dictionary, segment, seen_at, stored_at) VALUES (1, 7, 1, 3, '2026-03-01 12:00:00+00', '2026-12-25 04:32:09.507342+00');
INSERT INTO public.locations (rsu, vehicle, dictionary, segment, seen_at, stored_at) VALUES (1, 4, 1, 2, '2026-03-01 12:00:00+00', '2026-12-25 04:32:09.507342+00');
INSERT INTO public.locations (rsu, vehicle, dictionary, segment, seen_at, stored_at) VALUES (1, 9, 1, 2, '2026-03-01 12:00:00+00', '2026-12-25 04:32:09.507342+00');
INSERT INTO public.locations (rsu, vehicle, dictionary, segment, seen_at, stored_at) VALUES (1, 4294967295, 1, 1, '2026-03-01 12:00:01+00', '2026-12-25 04:32:09.507342+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'vehicle', 5, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:04+00', '2026-03-01 12:00:11+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'segment', 7, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:04+00', '2026-03-01 12:00:11+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'vehicle', 1, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:04+00', '2026-03-01 12:00:10+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'segment', 1, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:01+00', '2026-03-01 12:00:11+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'vehicle', 2, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:05+00', '2026-03-01 12:00:11+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'vehicle', 3, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:06+00', '2026-03-01 12:00:09+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'vehicle', 7, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:00+00', '2026-03-01 12:00:00+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'segment', 3, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:00+00', '2026-03-01 12:00:00+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'vehicle', 4, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:00+00', '2026-03-01 12:00:00+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'segment', 2, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:00+00', '2026-03-01 12:00:00+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'vehicle', 9, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:00+00', '2026-03-01 12:00:00+00');
INSERT INTO public.mentions (rsu, start, kind, subject, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 'vehicle', 4294967295, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:01+00', '2026-03-01 12:00:01+00');
INSERT INTO public.migrations (migration_id, product_version) VALUES ('20261225000000_Initial', '10.0.15');
INSERT INTO public.recent_refusals (rsu, id, at, code, detail, from_vehicle, source) VALUES (1, '59cae719-8d7b-491f-8857-0aeb74823550', '2026-12-25 04:32:09.588576+00', 'unknown-vehicle', 'The packet''s source, vehicle 77, is not on the roster of RSU 1, or had expired by receivedAt. Enrol it first.', 77, 77);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 1, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:00+00', 7, 1, 9, 1, 3, 1, 'resolved', '{7,4,9}', '{3,2,2}', '\x0103000100000007000000010000100008000c810080002001000514ff0850', NULL, NULL, NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 2, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:01+00', 4294967295, 2, 4294967295, 1, 1, 1, 'resolved', '{4294967295}', '{1}', '\x01010001ffffffff0000000200000000000000000000000002000077601d35', NULL, NULL, NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 3, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:02+00', 7, 3, 9, 1, 3, 0, 'unrecoverable', NULL, NULL, '\x010300010000000700000003000008010090c0000000000020801055259c7e', NULL, NULL, '[{"segment": 2, "vehicle": 9}]');
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 4, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:04+00', 5, 5, 1, 1, 2, 1, 'irregular', '{5,1}', '{7,1}', '\x010200010000000500000005000110000000080008000000020100a0428ef4', NULL, '[{"to": 1, "from": 5}]', NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 5, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:05+00', 5, 6, 2, 1, 2, 1, 'irregular', '{5,2}', '{7,1}', '\x010200010000000500000006100008800100000000000000010002ca47d042', NULL, '[{"to": 2, "from": 5}]', NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 6, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:06+00', 5, 7, 3, 1, 2, 1, 'irregular', '{5,3}', '{7,1}', '\x01020001000000050000000700000000000008a0001000000820007c63853d', NULL, '[{"to": 3, "from": 5}]', NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 7, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:07+00', 5, 8, 1, 1, 2, 1, 'irregular', '{5,1}', '{7,1}', '\x010200010000000500000008000000200000000200200100010020e9b63954', NULL, '[{"to": 1, "from": 5}]', NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 8, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:08+00', 5, 9, 2, 1, 2, 1, 'irregular', '{5,2}', '{7,1}', '\x0102000100000005000000090000000200000040006000001000040fa1db37', NULL, '[{"to": 2, "from": 5}]', NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 9, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:09+00', 5, 10, 3, 1, 2, 1, 'irregular', '{5,3}', '{7,1}', '\x01020001000000050000000a0004000010000000020000820080001ad62a56', NULL, '[{"to": 3, "from": 5}]', NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 10, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:10+00', 5, 11, 1, 1, 2, 1, 'irregular', '{5,1}', '{7,1}', '\x01020001000000050000000b800000100000000000006000002020f2aed52c', NULL, '[{"to": 1, "from": 5}]', NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 11, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:11+00', 5, 12, 2, 1, 2, 1, 'irregular', '{5,2}', '{7,1}', '\x01020001000000050000000c800000008200000000000080000420ebe9a1ad', NULL, '[{"to": 2, "from": 5}]', NULL);
INSERT INTO public.receptions_20261224_20261231 (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path) VALUES (1, 12, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:12+00', 7, 13, 4, 2, 2, 4, 'ambiguous', NULL, NULL, '\x01020002000000070000000d040000042000010080', '[[{"segment": 1, "vehicle": 7}, {"segment": 1, "vehicle": 4}], [{"segment": 2, "vehicle": 7}, {"segment": 1, "vehicle": 4}], [{"segment": 2, "vehicle": 7}, {"segment": 2, "vehicle": 4}], [{"segment": 3, "vehicle": 7}, {"segment": 2, "vehicle": 4}]]', NULL, NULL);
INSERT INTO public.refusal_counts (rsu, start, code, count, last_at) VALUES (1, '2026-12-25 04:32:00+00', 'unknown-vehicle', 1, '2026-12-25 04:32:09.588576+00');
INSERT INTO public.rsus (id, name, latitude, longitude, silent_after, signing_key, registered_at) VALUES (1, 'Süd "A 10"', 52.3197741, 13.5815611, 0, '\x308187020100301306072a8648ce3d020106082a8648ce3d030107046d306b020101042089cc1283796aca596909b66aac2e4afcadafa688bd185e1626f70b0252b1f16ea1440342000473f0e014262f306897de51f4953eeb98433c683261829fc0a2d3c39f0a1a947bcf65b3cb9d18d148a3ff81a7d08e35a006adecd5d5a3a2abfdc8c08745a909ff', '2026-12-25 04:32:07.745819+00');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 1, 1, NULL, 0, 0, 337.5548712561804, 52.318412297163086, 13.581183817490102, 52.320004714216644, 13.586531664888042, '{"type":"LineString","coordinates":[[13.5815611,52.3197741],[13.586154382378144,52.31864291137973]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 1, 2, 1, 1, 337.5548712561804, 675.1097425123608, 52.31728093024621, 13.585777109512343, 52.31887352559638, 13.591124703453387, '{"type":"LineString","coordinates":[[13.586154382378144,52.31864291137973],[13.590747430587585,52.31751154446286]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 1, 3, 2, 2, 675.1097425123608, 1012.6646137685411, 52.31614938505537, 13.590370167366762, 52.31774215867951, 13.59571750780804, '{"type":"LineString","coordinates":[[13.590747430587585,52.31751154446286],[13.595340244587216,52.316379999272016]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 1, 4, 3, 3, 1012.6646137685411, 1350.2194850247215, 52.31501766161316, 13.594962991012249, 52.31661061348866, 13.60031007791089, '{"type":"LineString","coordinates":[[13.595340244587216,52.316379999272016],[13.599932824335923,52.31524827582981]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 1, 5, 4, 4, 1350.2194850247215, 1687.7743562809019, 52.31388575994223, 13.599555580407692, 52.31547889004646, 13.604902413720849, '{"type":"LineString","coordinates":[[13.599932824335923,52.31524827582981],[13.604525169792618,52.31411637415888]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 1, 6, 5, 5, 1687.7743562809019, 2025.3292275370823, 52.312753680065185, 13.604147935512001, 52.314346988375526, 13.609494515196847, '{"type":"LineString","coordinates":[[13.604525169792618,52.31411637415888],[13.60911728091623,52.31298429428183]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 1, 7, 6, 6, 2025.3292275370823, 2362.8840987932626, 52.311621422004684, 13.608740056284105, 52.31321490849848, 13.61408638229783, '{"type":"LineString","coordinates":[[13.60911728091623,52.31298429428183],[13.613709157665705,52.31185203622133]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 1, 8, 7, 7, 2362.8840987932626, 2700.438970049443, 52.31048898578335, 13.61333194268295, 52.31208265043798, 13.618678014982754, '{"type":"LineString","coordinates":[[13.613709157665705,52.31185203622133],[13.6183008,52.3107196]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 2, 1, NULL, 0, 0, 900.1463233498143, 52.316526586592474, 13.581183817490102, 52.320004714216644, 13.594186615123089, '{"type":"LineString","coordinates":[[13.5815611,52.3197741],[13.59380933261319,52.31675720080912]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 2, 2, 1, 1, 900.1463233498143, 1800.2926466996287, 52.31350841978277, 13.59343207582284, 52.31698781502577, 13.606433156329878, '{"type":"LineString","coordinates":[[13.59380933261319,52.31675720080912],[13.606055899539527,52.31373903399942]]}');
INSERT INTO public.segments (rsu, dictionary, id, parent, depth, start_metres, end_metres, south, west, north, east, line) VALUES (1, 2, 3, 2, 2, 1800.2926466996287, 2700.438970049443, 52.31048898578335, 13.605678668474976, 52.313969648216066, 13.618678031064551, '{"type":"LineString","coordinates":[[13.606055899539527,52.31373903399942],[13.6183008,52.3107196]]}');
INSERT INTO public.sightings (rsu, start, vehicle, dictionary, segment, receptions, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 7, 1, 3, 1, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:00+00', '2026-03-01 12:00:00+00');
INSERT INTO public.sightings (rsu, start, vehicle, dictionary, segment, receptions, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 4, 1, 2, 1, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:00+00', '2026-03-01 12:00:00+00');
INSERT INTO public.sightings (rsu, start, vehicle, dictionary, segment, receptions, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 9, 1, 2, 1, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:00+00', '2026-03-01 12:00:00+00');
INSERT INTO public.sightings (rsu, start, vehicle, dictionary, segment, receptions, stored_at, first_at, last_at) VALUES (1, '2026-03-01 12:00:00+00', 4294967295, 1, 1, 1, '2026-12-25 04:32:09.507342+00', '2026-03-01 12:00:01+00', '2026-03-01 12:00:01+00');
INSERT INTO public.tallies (rsu, start, dictionary, outcome, hops, receptions, stored_at) VALUES (1, '2026-03-01 12:00:00+00', 1, 'resolved', 3, 1, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.tallies (rsu, start, dictionary, outcome, hops, receptions, stored_at) VALUES (1, '2026-03-01 12:00:00+00', 1, 'resolved', 1, 1, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.tallies (rsu, start, dictionary, outcome, hops, receptions, stored_at) VALUES (1, '2026-03-01 12:00:00+00', 1, 'unrecoverable', 3, 1, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.tallies (rsu, start, dictionary, outcome, hops, receptions, stored_at) VALUES (1, '2026-03-01 12:00:00+00', 1, 'irregular', 2, 6, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.tallies (rsu, start, dictionary, outcome, hops, receptions, stored_at) VALUES (1, '2026-03-01 12:00:10+00', 1, 'irregular', 2, 2, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.tallies (rsu, start, dictionary, outcome, hops, receptions, stored_at) VALUES (1, '2026-03-01 12:00:10+00', 2, 'ambiguous', 2, 1, '2026-12-25 04:32:09.507342+00');
INSERT INTO public.tokens (id, name, role, rsu, hash, configured, issued_at, revoked_at) VALUES (1, 'First operator', 'operator', NULL, '\xce9fe9e5a48f65ae88caa64d0a2ec98402bc6d4d5c27df93a75fe2ea7cfe5930', true, '2026-12-25 04:32:07.433721+00', NULL);
INSERT INTO public.tokens (id, name, role, rsu, hash, configured, issued_at, revoked_at) VALUES (2, 'Viewer', 'viewer', NULL, '\xcceacd382b4675368d6f0542fa10b259c8aba3c4e8cea068691abcab09acd41e', false, '2026-12-25 04:32:09.175607+00', NULL);
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 1, '\xe94175a450f3143bafba2976e8848b33', NULL, NULL, '2026-12-25 04:32:07.922033+00');
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 2, '\xe26de72c75e2daff35ed33efc4f7060f', NULL, NULL, '2026-12-25 04:32:07.922033+00');
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 3, '\x3c89d182db65cd5bdd9afccd231a9389', NULL, NULL, '2026-12-25 04:32:07.922033+00');
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 4, '\xbab756dd7d89e463abcb713c4ce88875', NULL, NULL, '2026-12-25 04:32:07.922033+00');
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 5, '\xb02a8a69f40d0c4175b5b631bd4f2a70', NULL, NULL, '2026-12-25 04:32:07.922033+00');
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 6, '\xde06bb7db4361ac4a18376216306b3f5', NULL, NULL, '2026-12-25 04:32:07.922033+00');
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 7, '\xdf2a83000359bb32a0033b41343d62c8', NULL, NULL, '2026-12-25 04:32:07.922033+00');
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 8, '\xcf6ba6dae4a76e7597e065f87d1fcb88', NULL, NULL, '2026-12-25 04:32:07.922033+00');
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 9, '\xa7d70f59efc5af83db9d82895a8bb488', NULL, NULL, '2026-12-25 04:32:07.922033+00');
INSERT INTO public.vehicles (rsu, id, link_key, expires_at, min_segment_length, written_at) VALUES (1, 4294967295, '\xca08093c73d8830d6194c8a860490e9c', '2526-03-01 12:00:00+00', 100, '2026-12-25 04:32:09.193496+00');
INSERT INTO public.watches (rsu, number, revision, last_finding, silent, outgrown, memory, stored_at) VALUES (1, 12, 4, 1, false, NULL, '\x017b224e6f77223a22323032362d30332d30315431323a30303a31325a222c22576865726561626f757473223a7b225061636b6564223a224143434d45497033336767424141414141414141414163414141414241414d4141414141414141676a42434b643934494151414141414141414141454141414141514143414141414141414149497751696e666543414541414141414141414143514141414145414167414141414141674c596b4559703333676743414141414141414141502f2f2f2f3842414145414141414141413d3d227d2c22526f75746573223a7b22496e766f6c766564223a7b2235223a7b22426c616d6564223a382c22506172746e6572223a322c224c6173744174223a22323032362d30332d30315431323a30303a31315a227d2c2231223a7b22426c616d6564223a302c22506172746e6572223a352c224c6173744174223a22323032362d30332d30315431323a30303a31305a227d2c2232223a7b22426c616d6564223a302c22506172746e6572223a352c224c6173744174223a22323032362d30332d30315431323a30303a31315a227d2c2233223a7b22426c616d6564223a302c22506172746e6572223a352c224c6173744174223a22323032362d30332d30315431323a30303a30395a227d7d7d2c2253696c656e6365223a7b2256657273696f6e223a312c224d656e6465644174223a22303030312d30312d30315430303a30303a3030222c225365676d656e7473223a7b2233223a7b2246697273744174223a22323032362d30332d30315431323a30303a30305a222c224c6173744174223a22323032362d30332d30315431323a30303a30305a222c224c617374526563657074696f6e223a312c2253696c656e74223a66616c73652c2245786375736564223a66616c73657d2c2232223a7b2246697273744174223a22323032362d30332d30315431323a30303a30305a222c224c6173744174223a22323032362d30332d30315431323a30303a30305a222c224c617374526563657074696f6e223a312c2253696c656e74223a66616c73652c2245786375736564223a66616c73657d2c2231223a7b2246697273744174223a22323032362d30332d30315431323a30303a30315a222c224c6173744174223a22323032362d30332d30315431323a30303a31315a222c224c617374526563657074696f6e223a31312c2253696c656e74223a66616c73652c2245786375736564223a66616c73657d2c2237223a7b2246697273744174223a22323032362d30332d30315431323a30303a30345a222c224c6173744174223a22323032362d30332d30315431323a30303a31315a222c224c617374526563657074696f6e223a31312c2253696c656e74223a66616c73652c2245786375736564223a66616c73657d7d7d2c225375737065637473223a7b2244616d61676564223a312c224b657973223a7b7d2c2252656c617973223a7b2239223a7b2244616d61676564223a312c22536f756e64223a302c2244616d616765644265666f7265223a302c2246697273744174223a22323032362d30332d30315431323a30303a30325a222c224c6173744174223a22323032362d30332d30315431323a30303a30325a222c224e616d6564223a66616c73652c22426568696e64223a6e756c6c2c224861734d616e79426568696e64223a66616c73657d7d7d2c224572726f7273223a7b2256657273696f6e223a322c2253756d223a312e363039343337393132343334313030332c22526169736564223a66616c73652c225061636b657473223a312c224661696c75726573223a312c2253696e6365223a22323032362d30332d30315431323a30303a31325a227d7d', '2026-12-25 04:32:09.676229+00');
SELECT pg_catalog.setval('public.tokens_id_seq', 2, true);
ALTER TABLE ONLY public.bookmarks
    ADD CONSTRAINT pk_bookmarks PRIMARY KEY (rsu);
ALTER TABLE ONLY public.broadcasts
    ADD CONSTRAINT pk_broadcasts PRIMARY KEY (rsu, dictionary);
ALTER TABLE ONLY public.claims
    ADD CONSTRAINT pk_claims PRIMARY KEY (rsu, digest);
ALTER TABLE ONLY public.dictionaries
    ADD CONSTRAINT pk_dictionaries PRIMARY KEY (rsu, version);
ALTER TABLE ONLY public.findings
    ADD CONSTRAINT pk_findings PRIMARY KEY (rsu, number);
ALTER TABLE ONLY public.ledgers
    ADD CONSTRAINT pk_ledgers PRIMARY KEY (rsu);
ALTER TABLE ONLY public.locations
    ADD CONSTRAINT pk_locations PRIMARY KEY (rsu, vehicle);
ALTER TABLE ONLY public.mentions
    ADD CONSTRAINT pk_mentions PRIMARY KEY (rsu, kind, subject, start);
ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT pk_migrations PRIMARY KEY (migration_id);
ALTER TABLE ONLY public.recent_refusals
    ADD CONSTRAINT pk_recent_refusals PRIMARY KEY (rsu, id);
ALTER TABLE ONLY public.receptions
    ADD CONSTRAINT pk_receptions PRIMARY KEY (rsu, number, stored_at);
ALTER TABLE ONLY public.refusal_counts
    ADD CONSTRAINT pk_refusal_counts PRIMARY KEY (rsu, start, code);
ALTER TABLE ONLY public.rsus
    ADD CONSTRAINT pk_rsus PRIMARY KEY (id);
ALTER TABLE ONLY public.segments
    ADD CONSTRAINT pk_segments PRIMARY KEY (rsu, dictionary, id);
ALTER TABLE ONLY public.sightings
    ADD CONSTRAINT pk_sightings PRIMARY KEY (rsu, vehicle, start, dictionary, segment);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT pk_tallies PRIMARY KEY (rsu, start, dictionary, outcome, hops);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT pk_tokens PRIMARY KEY (id);
ALTER TABLE ONLY public.vehicles
    ADD CONSTRAINT pk_vehicles PRIMARY KEY (rsu, id);
ALTER TABLE ONLY public.watches
    ADD CONSTRAINT pk_watches PRIMARY KEY (rsu);
ALTER TABLE ONLY public.receptions_20261224_20261231
    ADD CONSTRAINT receptions_20261224_20261231_pkey PRIMARY KEY (rsu, number, stored_at);
ALTER TABLE ONLY public.receptions_20261231_20270107
    ADD CONSTRAINT receptions_20261231_20270107_pkey PRIMARY KEY (rsu, number, stored_at);
CREATE INDEX ix_claims_stored_at ON public.claims USING btree (stored_at);
CREATE UNIQUE INDEX ix_findings_rsu_subject_kind ON public.findings USING btree (rsu, subject, kind);
CREATE INDEX ix_mentions_rsu_start ON public.mentions USING btree (rsu, start);
CREATE INDEX ix_receptions_rsu_outcome_received_at_number ON ONLY public.receptions USING btree (rsu, outcome, received_at, number) WHERE (outcome <> 'resolved'::text);
CREATE INDEX ix_receptions_rsu_received_at_number ON ONLY public.receptions USING btree (rsu, received_at, number);
CREATE INDEX ix_receptions_rsu_sequence ON ONLY public.receptions USING btree (rsu, sequence);
CREATE INDEX ix_receptions_rsu_source_received_at_number ON ONLY public.receptions USING btree (rsu, source, received_at, number);
CREATE INDEX ix_sightings_rsu_start ON public.sightings USING btree (rsu, start);
CREATE UNIQUE INDEX ix_tokens_hash ON public.tokens USING btree (hash);
CREATE INDEX ix_vehicles_rsu_expires_at ON public.vehicles USING btree (rsu, expires_at);
CREATE INDEX receptions_20261224_20261231_rsu_outcome_received_at_number_idx ON public.receptions_20261224_20261231 USING btree (rsu, outcome, received_at, number) WHERE (outcome <> 'resolved'::text);
CREATE INDEX receptions_20261224_20261231_rsu_received_at_number_idx ON public.receptions_20261224_20261231 USING btree (rsu, received_at, number);
CREATE INDEX receptions_20261224_20261231_rsu_sequence_idx ON public.receptions_20261224_20261231 USING btree (rsu, sequence);
CREATE INDEX receptions_20261224_20261231_rsu_source_received_at_number_idx ON public.receptions_20261224_20261231 USING btree (rsu, source, received_at, number);
CREATE INDEX receptions_20261231_20270107_rsu_outcome_received_at_number_idx ON public.receptions_20261231_20270107 USING btree (rsu, outcome, received_at, number) WHERE (outcome <> 'resolved'::text);
CREATE INDEX receptions_20261231_20270107_rsu_received_at_number_idx ON public.receptions_20261231_20270107 USING btree (rsu, received_at, number);
CREATE INDEX receptions_20261231_20270107_rsu_sequence_idx ON public.receptions_20261231_20270107 USING btree (rsu, sequence);
CREATE INDEX receptions_20261231_20270107_rsu_source_received_at_number_idx ON public.receptions_20261231_20270107 USING btree (rsu, source, received_at, number);
ALTER INDEX public.pk_receptions ATTACH PARTITION public.receptions_20261224_20261231_pkey;
ALTER INDEX public.ix_receptions_rsu_outcome_received_at_number ATTACH PARTITION public.receptions_20261224_20261231_rsu_outcome_received_at_number_idx;
ALTER INDEX public.ix_receptions_rsu_received_at_number ATTACH PARTITION public.receptions_20261224_20261231_rsu_received_at_number_idx;
ALTER INDEX public.ix_receptions_rsu_sequence ATTACH PARTITION public.receptions_20261224_20261231_rsu_sequence_idx;
ALTER INDEX public.ix_receptions_rsu_source_received_at_number ATTACH PARTITION public.receptions_20261224_20261231_rsu_source_received_at_number_idx;
ALTER INDEX public.pk_receptions ATTACH PARTITION public.receptions_20261231_20270107_pkey;
ALTER INDEX public.ix_receptions_rsu_outcome_received_at_number ATTACH PARTITION public.receptions_20261231_20270107_rsu_outcome_received_at_number_idx;
ALTER INDEX public.ix_receptions_rsu_received_at_number ATTACH PARTITION public.receptions_20261231_20270107_rsu_received_at_number_idx;
ALTER INDEX public.ix_receptions_rsu_sequence ATTACH PARTITION public.receptions_20261231_20270107_rsu_sequence_idx;
ALTER INDEX public.ix_receptions_rsu_source_received_at_number ATTACH PARTITION public.receptions_20261231_20270107_rsu_source_received_at_number_idx;
