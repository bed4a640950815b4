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
CREATE TABLE public.dropped (
    receiver text NOT NULL,
    reason text NOT NULL,
    messages bigint NOT NULL,
    last_topic text NOT NULL,
    last_time text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.findings (
    imo integer NOT NULL,
    log_id text NOT NULL,
    seq bigint NOT NULL,
    digest text NOT NULL,
    problem text NOT NULL,
    reason text NOT NULL,
    record json,
    received text NOT NULL COLLATE pg_catalog."C",
    reviewed text COLLATE pg_catalog."C",
    reviewed_by text
);
CREATE TABLE public.logbooks (
    imo integer NOT NULL,
    log_id text NOT NULL,
    begun text NOT NULL COLLATE pg_catalog."C",
    former_log_id text,
    first_seq bigint NOT NULL,
    last_seq bigint NOT NULL,
    link text NOT NULL
);
CREATE TABLE public.notices (
    id text NOT NULL,
    imo integer NOT NULL,
    event text NOT NULL,
    body json NOT NULL,
    created text NOT NULL COLLATE pg_catalog."C",
    attempts integer NOT NULL,
    due text COLLATE pg_catalog."C",
    delivered text COLLATE pg_catalog."C"
);
CREATE TABLE public.records (
    imo integer NOT NULL,
    log_id text NOT NULL,
    seq bigint NOT NULL,
    "time" text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL,
    subject text NOT NULL,
    lat double precision,
    lon double precision,
    data json NOT NULL,
    seal json NOT NULL,
    received text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.ships (
    imo integer NOT NULL,
    name text NOT NULL,
    keys text NOT NULL,
    receiver text,
    enrolled text NOT NULL COLLATE pg_catalog."C",
    last_contact text COLLATE pg_catalog."C",
    online boolean NOT NULL,
    status json
);
CREATE TABLE public.store_format (
    version integer NOT NULL
);
INSERT INTO public.dropped VALUES ('desk', 'malformed', 3, 'keelwatch/1234567/status', '2026-12-21T16:37:03.112Z');
INSERT INTO public.findings VALUES (1234567, 'ae86ed6f41d4226e', 4, 'cac90eeb32ac664b9c299188163ede17', 'conflict', 'conflicts with the one stored, and the ship did not sign it', '{"seq":4,"time":"2026-01-01T00:00:04.000Z","kind":"command","subject":"note","position":{"lat":45.5,"lon":-40.25},"data":{},"log_id":"ae86ed6f41d4226e","prev":"s/eqlYcJRJGt93XjjfLKbaqd","hash":"EjH8H5023Jho7vk5GKrwOsY5q1nkxBlPuzOfmrjKrvo=","sig":"490N0CTtNNe1PBSc1Ic1jTTyALDpy0yzIDQdNRm2DIVqwmHQJX8laXps606B1viO22Kyilsnn00Gktztl4vqAg=="}', '2026-12-21T16:37:03.098Z', '2026-12-21T16:37:03.101Z', 'superintendent');
INSERT INTO public.findings VALUES (9000015, '29dfb21697da978d', 3, 'c637bcfd1c8a0af8767d2754a5748ee0', 'unverified', 'was edited, inserted or moved: it does not match its hash', '{"seq":3,"time":"2026-01-01T00:00:03.000Z","kind":"command","subject":"note","position":{"lat":45.5,"lon":-40.25},"data":{},"log_id":"29dfb21697da978d","prev":"lNtEftPVlYqZoKnoRK8QV2fe","hash":"kLVzFjBNNoq+X1Vm3CJ+thnWPfiLFM4Voc/+oukfCYk=","sig":"lq5KtCNKk2/Dh+29qJUX2AzkB999uy518Hm9Mdvjb1HyGAkwhwzBdbsyTCoT9N7oQYKklRQ5W0StAz6/+s/JDw=="}', '2026-12-21T16:37:03.108Z', NULL, NULL);
INSERT INTO public.logbooks VALUES (1234567, 'ae86ed6f41d4226e', '2026-01-01T00:00:01.000Z', NULL, 1, 5, 'oAEDi1QcWkxuIZ3+Abv59QKu');
INSERT INTO public.logbooks VALUES (1234567, '93e93d8ba714933e', '2026-01-01T00:00:05.000Z', 'ae86ed6f41d4226e', 5, 7, 'TXYOaUnTATEje+aLBUAP8cN3');
INSERT INTO public.logbooks VALUES (9000015, '29dfb21697da978d', '2026-01-01T00:00:01.000Z', NULL, 1, 2, 'lNtEftPVlYqZoKnoRK8QV2fe');
INSERT INTO public.notices VALUES ('5c32d565086a9c8677d17d242d817f5d', 1234567, 'emergency', '{"id":"5c32d565086a9c8677d17d242d817f5d","event":"emergency","imo":1234567,"ship":"Petrel","time":"2026-01-01T00:00:02.000Z","text":"Petrel (IMO 1234567): EMERGENCY. Water in No. 1 hold","details":{"alert":"hold1.main_alarm","position":{"lat":45.5,"lon":-40.25}}}', '2026-12-21T16:37:03.094Z', 0, '2026-12-21T16:37:03.094Z', NULL);
INSERT INTO public.notices VALUES ('f127dc68f8fd4e189e7f4a10d91e42f5', 1234567, 'exceedance', '{"id":"f127dc68f8fd4e189e7f4a10d91e42f5","event":"exceedance","imo":1234567,"ship":"Petrel","time":"2026-01-01T00:00:03.000Z","text":"Petrel (IMO 1234567): A discharge through ows went over its limit.","details":{"record":{"seq":3,"time":"2026-01-01T00:00:03.000Z","kind":"discharge","subject":"ows","position":{"lat":45.5,"lon":-40.25},"data":{"event":"end","volume_m3":2.5,"max_ppm":22,"exceedance":true},"log_id":"ae86ed6f41d4226e","prev":"r/ZOjQyRatU6P16k57gAas+y","hash":"+gmsMY/gvGxYR+sN0R+Eju9ghtJbLuugEGd+oPPUgLQ=","sig":"vSUkVMWQgua0utSRXkFYdPjh/JVi4AtpD0D+kiz/7TMt1iUmM0ElQcPBv7S0WPG4bI1vV2/UV9jP9rGep2/GCg=="}}}', '2026-12-21T16:37:03.095Z', 0, '2026-12-21T16:37:03.095Z', NULL);
INSERT INTO public.notices VALUES ('58aa1038f71a45f5f68f62b6581a78ac', 1234567, 'verification_failed', '{"id":"58aa1038f71a45f5f68f62b6581a78ac","event":"verification_failed","imo":1234567,"ship":"Petrel","time":"2026-12-21T16:37:03.098Z","text":"Petrel (IMO 1234567): The logbook does not verify. Record 4 conflicts with the one stored, and the ship did not sign it.","details":{"log_id":"ae86ed6f41d4226e","seq":4,"problem":"conflict"}}', '2026-12-21T16:37:03.099Z', 0, '2026-12-21T16:37:03.099Z', NULL);
INSERT INTO public.notices VALUES ('0157044fd3f52530e0ddee5d8d1043d5', 9000015, 'verification_failed', '{"id":"0157044fd3f52530e0ddee5d8d1043d5","event":"verification_failed","imo":9000015,"ship":"海燕","time":"2026-12-21T16:37:03.108Z","text":"海燕 (IMO 9000015): The logbook does not verify. Record 3 was edited, inserted or moved: it does not match its hash.","details":{"log_id":"29dfb21697da978d","seq":3,"problem":"unverified"}}', '2026-12-21T16:37:03.109Z', 0, '2026-12-21T16:37:03.109Z', NULL);
INSERT INTO public.records VALUES (1234567, 'ae86ed6f41d4226e', 1, '2026-01-01T00:00:01.000Z', 'system', 'start', 45.5, -40.25, '{"version":"0.1.0","last_stop_clean":null}', '{"prev":"","hash":"2G6a3RDS2IgR2DMshLLn7hGu0WQ9Uh3kRAPeXpHdaVQ=","sig":"ehU4lZMZW2tA7A/HrOq3DOn4liA+rRXpL0YJen/VPKbDmfHZfUjwv/Ex4NAyQq5HJFqxaU+nDDpFIkoDzDHaBA=="}', '2026-12-21T16:37:03.091Z');
INSERT INTO public.records VALUES (1234567, 'ae86ed6f41d4226e', 2, '2026-01-01T00:00:02.000Z', 'alert', 'hold1.main_alarm', 45.5, -40.25, '{"place":"No. 1 hold","state":"active","priority":"emergency","text":"Water in No. 1 hold"}', '{"prev":"YnJjqZhgGpsT8BXswUQAGDvC","hash":"hMumAgXUmazsTDS9K7NtKSrhaqxH7u70GaZavhk5Msw=","sig":"pC2VXfve/dM6de10/MWoxWb26hWi2gsT4qUGaSZ83cBK7Vc+N/y6AsrEAN0c3I78S4cJpwvs05imWKEMJVwaAA=="}', '2026-12-21T16:37:03.091Z');
INSERT INTO public.records VALUES (1234567, 'ae86ed6f41d4226e', 3, '2026-01-01T00:00:03.000Z', 'discharge', 'ows', 45.5, -40.25, '{"event":"end","volume_m3":2.5,"max_ppm":22,"exceedance":true}', '{"prev":"r/ZOjQyRatU6P16k57gAas+y","hash":"+gmsMY/gvGxYR+sN0R+Eju9ghtJbLuugEGd+oPPUgLQ=","sig":"vSUkVMWQgua0utSRXkFYdPjh/JVi4AtpD0D+kiz/7TMt1iUmM0ElQcPBv7S0WPG4bI1vV2/UV9jP9rGep2/GCg=="}', '2026-12-21T16:37:03.091Z');
INSERT INTO public.records VALUES (1234567, 'ae86ed6f41d4226e', 4, '2026-01-01T00:00:04.000Z', 'command', 'note', 45.5, -40.25, '{"text":"note 0","by":"mate","accepted":true}', '{"prev":"s/eqlYcJRJGt93XjjfLKbaqd","hash":"EjH8H5023Jho7vk5GKrwOsY5q1nkxBlPuzOfmrjKrvo=","sig":"490N0CTtNNe1PBSc1Ic1jTTyALDpy0yzIDQdNRm2DIVqwmHQJX8laXps606B1viO22Kyilsnn00Gktztl4vqAg=="}', '2026-12-21T16:37:03.091Z');
INSERT INTO public.records VALUES (1234567, 'ae86ed6f41d4226e', 5, '2026-01-01T00:00:05.000Z', 'command', 'note', 45.5, -40.25, '{"text":"note 1","by":"mate","accepted":true}', '{"prev":"QAVRwSPCVAwxAA1BDWHxucZs","hash":"UXT91xqFhPhXizM6pO5McIjezcujTwjtKs8eB8cwZIc=","sig":"Qaf9qlhxH3+O0EdsCelRan4Ud6HGumnBJ0e67daP7BHHMjwZSlyJmJVfTXGUmOxeAf6M5qlo1Iqd7Y3RU38xCQ=="}', '2026-12-21T16:37:03.091Z');
INSERT INTO public.records VALUES (1234567, '93e93d8ba714933e', 5, '2026-01-01T00:00:05.000Z', 'system', 'restore', 45.5, -40.25, '{"former_log_id":"ae86ed6f41d4226e"}', '{"prev":"QAVRwSPCVAwxAA1BDWHxucZs","hash":"cb8sGPxBSSctWTZr0qiljQ5JcxqjtEd5A5LzFIM0Hxs=","sig":"RqDX6ndDJCtM0onrD0JaNteht7qajRizB32uzpvaVAima9WwL3ZGk+94GeDz0nKSnp6CXUHqp7ZtPIrq5LWTDQ=="}', '2026-12-21T16:37:03.102Z');
INSERT INTO public.records VALUES (1234567, '93e93d8ba714933e', 6, '2026-01-01T00:00:06.000Z', 'command', 'note', 45.5, -40.25, '{"text":"note 0","by":"mate","accepted":true}', '{"prev":"XTtyq/D3nDiMmlh4h5FixlEy","hash":"hl4WWB9JyvlYDf+fZ5v71607GVeyj3TKxYqymJ1GgXw=","sig":"JdkcwiDDeO/VAHehIVmDQ/yi5SH5dMHc1TrGummPGQp/Osa2vD0Lzae3994Day8XCzqlvZIXzsiHhYSVmGj9Dw=="}', '2026-12-21T16:37:03.102Z');
INSERT INTO public.records VALUES (1234567, '93e93d8ba714933e', 7, '2026-01-01T00:00:07.000Z', 'command', 'note', 45.5, -40.25, '{"text":"note 1","by":"mate","accepted":true}', '{"prev":"DWKIJocRvX3ooDCo4vM49RnO","hash":"4XpJFOs0mu6qY3bkI8o0DdWYDJcr5LAZlOoWPujrgUs=","sig":"X1zLHFAx43VHX84slPN9DARQWYUwd5t3d7SJg7tB9Yy1EkWleC7dZSAMnBRd0ajf9pthtgc7D79QelUB5+OHAA=="}', '2026-12-21T16:37:03.102Z');
INSERT INTO public.records VALUES (9000015, '29dfb21697da978d', 1, '2026-01-01T00:00:01.000Z', 'command', 'note', 45.5, -40.25, '{"text":"note 0","by":"mate","accepted":true}', '{"prev":"","hash":"p48K5e74GcBjphPsrFA3yK+7vPIb4CeIZZG6XGH20Cc=","sig":"+wbDHdava0+T1Af56NjOO1nFInRxX46x2SNl7pPwXVAIKYetWIBbBHhYNJ7smyylepvqZ67S/YzAeWMuKNHCCQ=="}', '2026-12-21T16:37:03.108Z');
INSERT INTO public.records VALUES (9000015, '29dfb21697da978d', 2, '2026-01-01T00:00:02.000Z', 'command', 'note', 45.5, -40.25, '{"text":"note 1","by":"mate","accepted":true}', '{"prev":"bmw1FM4IL4hnSOGVhnl1sgxC","hash":"heEwjXYW6HFxlGPsWNpnCrmO1e9uM+MNBxYp8TPQbFQ=","sig":"EusIcjO2AEOh5RRQ6nnhHbeEMbaIwYnxQNphuax0mWbRk4Bz4l6BciHlTYikl/KxMm0EQCyvrwrEVT4Vw0URDA=="}', '2026-12-21T16:37:03.108Z');
INSERT INTO public.ships VALUES (1234567, 'Petrel', '-----BEGIN PUBLIC KEY-----
MCowBQYDK2VwAyEAAI3xdkqMwTO0GwiKawSo18M0F8xYGNqURwo/8Rwfoho=
-----END PUBLIC KEY-----
', 'desk', '2026-12-21T16:37:03.087Z', '2026-12-21T16:37:03.106Z', true, '{"time":"2026-01-01T00:00:00.000Z","voyage":"sea","position":{"lat":45.5,"lon":-40.25},"alerts":{"hold1.main_alarm":{"state":"active","priority":"emergency","text":"Water in No. 1 hold","raised":"2026-01-01T00:00:02.000Z"}},"log_id":"93e93d8ba714933e","last_seq":7}');
INSERT INTO public.ships VALUES (9000015, '海燕', '-----BEGIN PUBLIC KEY-----
MCowBQYDK2VwAyEAHEllaekC0UYcoRMnfOj3+4PrD6DPpkl4OkHtYCkxqnE=
-----END PUBLIC KEY-----
', 'desk', '2026-12-21T16:37:03.087Z', '2026-12-21T16:37:03.111Z', true, '{"time":"2026-01-01T00:00:00.000Z","voyage":"sea","position":{"lat":45.5,"lon":-40.25},"alerts":{},"log_id":"29dfb21697da978d","last_seq":5}');
INSERT INTO public.store_format VALUES (1);
ALTER TABLE ONLY public.dropped
    ADD CONSTRAINT dropped_pkey PRIMARY KEY (receiver, reason);
ALTER TABLE ONLY public.findings
    ADD CONSTRAINT findings_pkey PRIMARY KEY (imo, log_id, seq, digest);
ALTER TABLE ONLY public.logbooks
    ADD CONSTRAINT logbooks_pkey PRIMARY KEY (imo, log_id);
ALTER TABLE ONLY public.notices
    ADD CONSTRAINT notices_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.records
    ADD CONSTRAINT records_pkey PRIMARY KEY (imo, log_id, seq);
ALTER TABLE ONLY public.ships
    ADD CONSTRAINT ships_pkey PRIMARY KEY (imo);
CREATE INDEX notices_by_due ON public.notices USING btree (due);
CREATE INDEX records_by_kind ON public.records USING btree (imo, log_id, kind, seq);
CREATE INDEX records_by_time ON public.records USING btree (imo, log_id, "time", seq);
