-- A fishing club, as someone might have written it for PostgreSQL.
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;

CREATE TYPE skill AS ENUM ('novice', 'keen', 'expert');

CREATE TABLE angler (
    id serial PRIMARY KEY,
    name character varying(40) NOT NULL UNIQUE,
    town text,
    code character(6),
    born date,
    level skill DEFAULT 'novice' NOT NULL,
    fee numeric(7,2),
    paid boolean DEFAULT false NOT NULL,
    "Note" text
);

INSERT INTO angler (name, town, code, born, level, fee, paid, "Note") VALUES
('Müller', 'Köln', 'ab', '1970-02-03', 'expert', 12.5, 't', E'line1\nline2 "q" C:\\x'),
('O''Brien', 'cork', 'cd  ', '1985-12-31', 'keen', 0.10, 'f', NULL),
('zander', 'Cork', NULL, NULL, 'novice', NULL, false, ''),
('Åberg', 'Malmö', 'AB', '2000-02-29', 'keen', 100, true, '50% off_'),
('Émile', 'Köln', 'e', '1999-01-01', 'novice', 0.20, true, '12'),
('Myers', NULL, 'm', '1969-07-20', 'expert', -3.05, false, '  spaced  ');

CREATE TABLE catch (
    id integer NOT NULL PRIMARY KEY,
    angler_id integer REFERENCES angler (id),
    fish text NOT NULL,
    kilos real,
    metres double precision,
    points bigint,
    ratio numeric,
    landed timestamp without time zone,
    logged timestamp with time zone,
    hooked time without time zone,
    fight interval,
    photo bytea,
    tags text[]
);

INSERT INTO catch VALUES
(1, 1, 'Pike', 4.1, 0.95, 3000000000, 1.500, '2001-02-03 04:05:06', '2001-02-03 23:30:00+00', '04:00:00', '12 minutes 30 seconds', '\x47494638ff00d8', '{big,"cold day"}'),
(2, 1, 'pike', 2.25, 0.7, 7, 2, '2001-12-31 23:59:59.25', '2001-07-01 12:00:00-05', '23:30:00', '1 day 02:00:00', '\x54657874', NULL),
(3, 2, 'Äsche', 0.3, 0.1, 2, 0.333333333333333333333, '2004-02-29 12:00:00', NULL, NULL, '1 year 2 mons', NULL, NULL),
(4, 4, 'asche', 1234567, 0.2, NULL, 10, '2005-01-01 00:00:00', '2005-01-01 00:00:00+02', '00:00:01', '-00:30:00', '\x', '{}'),
(5, NULL, 'Łosoś', NULL, 1e20, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

CREATE SEQUENCE ticket START WITH 100 INCREMENT BY 10;

CREATE TABLE visit (
    id serial PRIMARY KEY,
    page character varying(10) NOT NULL UNIQUE,
    hits smallint DEFAULT 0 NOT NULL CHECK (hits >= 0),
    day date DEFAULT CURRENT_DATE,
    kind character varying(5) DEFAULT 'html' CHECK (kind IN ('html', 'image')),
    seen timestamp with time zone DEFAULT now()
);

CREATE VIEW haul AS SELECT a.name, count(*) AS fish, sum(a.fee) / 3 AS share, max(c.landed) AS latest, bool_or(c.kilos > 3) AS big
FROM angler a JOIN catch c ON c.angler_id = a.id GROUP BY a.name;
