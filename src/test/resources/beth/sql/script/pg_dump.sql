--
-- PostgreSQL database dump
--

\restrict sample

-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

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

DROP POLICY IF EXISTS own ON public.secret;
ALTER TABLE IF EXISTS ONLY public.refund DROP CONSTRAINT IF EXISTS refund_order_id_n_fkey;
ALTER TABLE IF EXISTS ONLY public.orders DROP CONSTRAINT IF EXISTS orders_customer_id_fkey;
ALTER TABLE IF EXISTS ONLY public.line DROP CONSTRAINT IF EXISTS line_order_id_fkey;
DROP TRIGGER IF EXISTS touched ON public.orders;
CREATE OR REPLACE VIEW public.busy AS
SELECT
    NULL::integer AS id,
    NULL::character varying(40) AS name,
    NULL::bigint AS n;
DROP RULE IF EXISTS kept ON archive.orders;
DROP INDEX IF EXISTS public.sales_id_idx;
DROP INDEX IF EXISTS public.orders_placed_idx;
DROP INDEX IF EXISTS public.one_new;
DROP INDEX IF EXISTS public.customer_name;
ALTER TABLE IF EXISTS ONLY public.visit_2024 DROP CONSTRAINT IF EXISTS visit_2024_pkey;
ALTER TABLE IF EXISTS ONLY public.visit_2023 DROP CONSTRAINT IF EXISTS visit_2023_pkey;
ALTER TABLE IF EXISTS ONLY public.visit DROP CONSTRAINT IF EXISTS visit_pkey;
ALTER TABLE IF EXISTS ONLY public.staff DROP CONSTRAINT IF EXISTS staff_pkey;
ALTER TABLE IF EXISTS ONLY public.secret DROP CONSTRAINT IF EXISTS secret_pkey;
ALTER TABLE IF EXISTS ONLY public.orders DROP CONSTRAINT IF EXISTS orders_voucher_key;
ALTER TABLE IF EXISTS ONLY public.orders DROP CONSTRAINT IF EXISTS orders_pkey;
ALTER TABLE IF EXISTS ONLY public.line DROP CONSTRAINT IF EXISTS line_pkey;
ALTER TABLE IF EXISTS public.refund DROP CONSTRAINT IF EXISTS given;
ALTER TABLE IF EXISTS ONLY public.customer DROP CONSTRAINT IF EXISTS customer_pkey;
ALTER TABLE IF EXISTS ONLY public.customer DROP CONSTRAINT IF EXISTS customer_email_key;
ALTER TABLE IF EXISTS ONLY public.booking DROP CONSTRAINT IF EXISTS booking_during_excl;
SELECT pg_catalog.lo_unlink(oid) FROM pg_catalog.pg_largeobject_metadata WHERE oid = '16651';
ALTER TABLE IF EXISTS public.orders ALTER COLUMN id DROP DEFAULT;
DROP TABLE IF EXISTS public.visit_2024;
DROP TABLE IF EXISTS public.visit_2023;
DROP VIEW IF EXISTS public.tree;
DROP SEQUENCE IF EXISTS public.ticket;
DROP TABLE IF EXISTS public.secret;
DROP MATERIALIZED VIEW IF EXISTS public.sales;
DROP TABLE IF EXISTS public.refund;
DROP MATERIALIZED VIEW IF EXISTS public.recent;
DROP TABLE IF EXISTS public.visit;
DROP SEQUENCE IF EXISTS public.orders_id_seq;
DROP TABLE IF EXISTS public.manager;
DROP TABLE IF EXISTS public.staff;
DROP TABLE IF EXISTS public.line;
DROP MATERIALIZED VIEW IF EXISTS public.daily;
DROP TABLE IF EXISTS public.orders;
DROP TABLE IF EXISTS public.customer;
DROP VIEW IF EXISTS public.busy;
DROP TABLE IF EXISTS public.booking;
DROP TABLE IF EXISTS archive.orders;
DROP OPERATOR IF EXISTS public.=== (public.address, text);
DROP AGGREGATE IF EXISTS public.product(numeric);
DROP FUNCTION IF EXISTS public.twice(x integer);
DROP FUNCTION IF EXISTS public.touch();
DROP FUNCTION IF EXISTS public.same(a public.address, b text);
DROP FUNCTION IF EXISTS public.net(gross numeric, rate integer);
DROP FUNCTION IF EXISTS public.draw();
DROP TYPE IF EXISTS public.status;
DROP DOMAIN IF EXISTS public.code;
DROP DOMAIN IF EXISTS public.amount;
DROP TYPE IF EXISTS public.address;
DROP EXTENSION IF EXISTS citext;
DROP COLLATION IF EXISTS public.loose;
DROP SCHEMA IF EXISTS archive;
--
-- Name: archive; Type: SCHEMA; Schema: -; Owner: owner
--

CREATE SCHEMA archive;


ALTER SCHEMA archive OWNER TO owner;

--
-- Name: loose; Type: COLLATION; Schema: public; Owner: owner
--

CREATE COLLATION public.loose (provider = icu, deterministic = false, locale = 'und-u-ks-level2');


ALTER COLLATION public.loose OWNER TO owner;

--
-- Name: citext; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA public;


--
-- Name: EXTENSION citext; Type: COMMENT; Schema: -; Owner: 
--

COMMENT ON EXTENSION citext IS 'data type for case-insensitive character strings';


--
-- Name: address; Type: TYPE; Schema: public; Owner: owner
--

CREATE TYPE public.address AS (
	street text,
	zip text
);


ALTER TYPE public.address OWNER TO owner;

--
-- Name: amount; Type: DOMAIN; Schema: public; Owner: owner
--

CREATE DOMAIN public.amount AS numeric(10,2)
	CONSTRAINT amount_check CHECK ((VALUE >= (0)::numeric));


ALTER DOMAIN public.amount OWNER TO owner;

--
-- Name: code; Type: DOMAIN; Schema: public; Owner: owner
--

CREATE DOMAIN public.code AS character varying(8) NOT NULL
	CONSTRAINT code_set CHECK (((VALUE)::text <> ''::text));


ALTER DOMAIN public.code OWNER TO owner;

--
-- Name: status; Type: TYPE; Schema: public; Owner: owner
--

CREATE TYPE public.status AS ENUM (
    'new',
    'paid',
    'it''s sent'
);


ALTER TYPE public.status OWNER TO owner;

--
-- Name: draw(); Type: FUNCTION; Schema: public; Owner: owner
--

CREATE FUNCTION public.draw() RETURNS integer
    LANGUAGE plpgsql
    AS $$ begin return floor(random() * 6); end $$;


ALTER FUNCTION public.draw() OWNER TO owner;

--
-- Name: net(numeric, integer); Type: FUNCTION; Schema: public; Owner: owner
--

CREATE FUNCTION public.net(gross numeric, rate integer DEFAULT 20) RETURNS numeric
    LANGUAGE sql IMMUTABLE STRICT
    AS $$ select gross * 100 / (100 + rate); $$;


ALTER FUNCTION public.net(gross numeric, rate integer) OWNER TO owner;

--
-- Name: same(public.address, text); Type: FUNCTION; Schema: public; Owner: owner
--

CREATE FUNCTION public.same(a public.address, b text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN ((a).zip = b);


ALTER FUNCTION public.same(a public.address, b text) OWNER TO owner;

--
-- Name: touch(); Type: FUNCTION; Schema: public; Owner: owner
--

CREATE FUNCTION public.touch() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin new.note := 'a;b'; return new; end $$;


ALTER FUNCTION public.touch() OWNER TO owner;

--
-- Name: twice(integer); Type: FUNCTION; Schema: public; Owner: owner
--

CREATE FUNCTION public.twice(x integer) RETURNS integer
    LANGUAGE sql IMMUTABLE
    BEGIN ATOMIC
 SELECT
         CASE
             WHEN (x > 0) THEN (x * 2)
             ELSE 0
         END AS "case";
END;


ALTER FUNCTION public.twice(x integer) OWNER TO owner;

--
-- Name: product(numeric); Type: AGGREGATE; Schema: public; Owner: owner
--

CREATE AGGREGATE public.product(numeric) (
    SFUNC = numeric_mul,
    STYPE = numeric,
    INITCOND = '1'
);


ALTER AGGREGATE public.product(numeric) OWNER TO owner;

--
-- Name: ===; Type: OPERATOR; Schema: public; Owner: owner
--

CREATE OPERATOR public.=== (
    FUNCTION = public.same,
    LEFTARG = public.address,
    RIGHTARG = text
);


ALTER OPERATOR public.=== (public.address, text) OWNER TO owner;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: orders; Type: TABLE; Schema: archive; Owner: owner
--

CREATE TABLE archive.orders (
    id integer,
    total numeric(10,2)
);


ALTER TABLE archive.orders OWNER TO owner;

--
-- Name: booking; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.booking (
    room integer,
    during tsrange
);


ALTER TABLE public.booking OWNER TO owner;

--
-- Name: busy; Type: VIEW; Schema: public; Owner: owner
--

CREATE VIEW public.busy AS
SELECT
    NULL::integer AS id,
    NULL::character varying(40) AS name,
    NULL::bigint AS n;


ALTER TABLE public.busy OWNER TO owner;

--
-- Name: customer; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.customer (
    id integer NOT NULL,
    email public.citext,
    name character varying(40) NOT NULL,
    nick text COLLATE public.loose,
    region public.code,
    home public.address,
    tags text[] DEFAULT '{}'::text[],
    doc jsonb
);


ALTER TABLE public.customer OWNER TO owner;

--
-- Name: customer_id_seq; Type: SEQUENCE; Schema: public; Owner: owner
--

ALTER TABLE public.customer ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.customer_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: orders; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.orders (
    id integer NOT NULL,
    customer_id integer NOT NULL,
    state public.status DEFAULT 'new'::public.status NOT NULL,
    total public.amount NOT NULL,
    cents numeric(12,0) GENERATED ALWAYS AS (((total)::numeric * (100)::numeric)) STORED,
    placed date NOT NULL,
    note text,
    voucher integer
);


ALTER TABLE public.orders OWNER TO owner;

--
-- Name: TABLE orders; Type: COMMENT; Schema: public; Owner: owner
--

COMMENT ON TABLE public.orders IS 'Don''t; split -- here';


--
-- Name: daily; Type: MATERIALIZED VIEW; Schema: public; Owner: owner
--

CREATE MATERIALIZED VIEW public.daily AS
 SELECT orders.placed,
    count(*) AS n,
    sum((orders.total)::numeric) AS total
   FROM public.orders
  GROUP BY orders.placed
  WITH NO DATA;


ALTER TABLE public.daily OWNER TO owner;

--
-- Name: line; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.line (
    order_id integer NOT NULL,
    n smallint NOT NULL,
    quantity integer NOT NULL,
    CONSTRAINT line_quantity_check CHECK ((quantity > 0))
);


ALTER TABLE public.line OWNER TO owner;

--
-- Name: staff; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.staff (
    id integer NOT NULL,
    name text NOT NULL,
    CONSTRAINT staff_id_check CHECK ((id > 0))
);


ALTER TABLE public.staff OWNER TO owner;

--
-- Name: manager; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.manager (
    budget integer
)
INHERITS (public.staff);


ALTER TABLE public.manager OWNER TO owner;

--
-- Name: orders_id_seq; Type: SEQUENCE; Schema: public; Owner: owner
--

CREATE SEQUENCE public.orders_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER TABLE public.orders_id_seq OWNER TO owner;

--
-- Name: orders_id_seq; Type: SEQUENCE OWNED BY; Schema: public; Owner: owner
--

ALTER SEQUENCE public.orders_id_seq OWNED BY public.orders.id;


--
-- Name: visit; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.visit (
    id integer NOT NULL,
    day date NOT NULL,
    page text
)
PARTITION BY RANGE (day);


ALTER TABLE public.visit OWNER TO owner;

--
-- Name: recent; Type: MATERIALIZED VIEW; Schema: public; Owner: owner
--

CREATE MATERIALIZED VIEW public.recent AS
 SELECT visit.id,
    visit.day,
    visit.page
   FROM public.visit
  WHERE (visit.day >= '2024-01-01'::date)
  WITH NO DATA;


ALTER TABLE public.recent OWNER TO owner;

--
-- Name: refund; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.refund (
    order_id integer,
    n smallint,
    reason text
);


ALTER TABLE public.refund OWNER TO owner;

--
-- Name: sales; Type: MATERIALIZED VIEW; Schema: public; Owner: owner
--

CREATE MATERIALIZED VIEW public.sales AS
 SELECT o.id,
    c.name,
    o.total,
    o.placed
   FROM (public.orders o
     JOIN public.customer c ON ((c.id = o.customer_id)))
  WHERE (((c.name)::text = ANY ((ARRAY['Ada'::character varying, 'Bo'::character varying])::text[])) OR ((o.total)::numeric > (10)::numeric))
  WITH NO DATA;


ALTER TABLE public.sales OWNER TO owner;

--
-- Name: secret; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.secret (
    id integer NOT NULL,
    holder name
);


ALTER TABLE public.secret OWNER TO owner;

--
-- Name: ticket; Type: SEQUENCE; Schema: public; Owner: owner
--

CREATE SEQUENCE public.ticket
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER TABLE public.ticket OWNER TO owner;

--
-- Name: tree; Type: VIEW; Schema: public; Owner: owner
--

CREATE VIEW public.tree AS
 WITH RECURSIVE t(n) AS (
         SELECT 1 AS "?column?"
        UNION ALL
         SELECT (t_1.n + 1)
           FROM t t_1
          WHERE (t_1.n < 3)
        )
 SELECT t.n
   FROM t;


ALTER TABLE public.tree OWNER TO owner;

--
-- Name: visit_2023; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.visit_2023 (
    id integer NOT NULL,
    day date NOT NULL,
    page text
);


ALTER TABLE public.visit_2023 OWNER TO owner;

--
-- Name: visit_2024; Type: TABLE; Schema: public; Owner: owner
--

CREATE TABLE public.visit_2024 (
    id integer NOT NULL,
    day date NOT NULL,
    page text
);


ALTER TABLE public.visit_2024 OWNER TO owner;

--
-- Name: visit_2023; Type: TABLE ATTACH; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.visit ATTACH PARTITION public.visit_2023 FOR VALUES FROM ('2023-01-01') TO ('2024-01-01');


--
-- Name: visit_2024; Type: TABLE ATTACH; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.visit ATTACH PARTITION public.visit_2024 FOR VALUES FROM ('2024-01-01') TO ('2025-01-01');


--
-- Name: orders id; Type: DEFAULT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.orders ALTER COLUMN id SET DEFAULT nextval('public.orders_id_seq'::regclass);


--
-- Name: 16651; Type: BLOB; Schema: -; Owner: owner
--

SELECT pg_catalog.lo_create('16651');


ALTER LARGE OBJECT 16651 OWNER TO owner;

--
-- Data for Name: orders; Type: TABLE DATA; Schema: archive; Owner: owner
--

COPY archive.orders (id, total) FROM stdin;
\.


--
-- Data for Name: booking; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.booking (room, during) FROM stdin;
\.


--
-- Data for Name: customer; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.customer (id, email, name, nick, region, home, tags, doc) FROM stdin;
1	a@example.com	Ada	\N	north	\N	{}	\N
2	\N	B\\.;'o	\N	south	\N	{}	\N
\.


--
-- Data for Name: line; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.line (order_id, n, quantity) FROM stdin;
\.


--
-- Data for Name: manager; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.manager (id, name, budget) FROM stdin;
\.


--
-- Data for Name: orders; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.orders (id, customer_id, state, total, placed, note, voucher) FROM stdin;
1	1	new	12.50	2024-01-05	two\nlines; /* $$	\N
\.


--
-- Data for Name: refund; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.refund (order_id, n, reason) FROM stdin;
\.


--
-- Data for Name: secret; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.secret (id, holder) FROM stdin;
\.


--
-- Data for Name: staff; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.staff (id, name) FROM stdin;
\.


--
-- Data for Name: visit_2023; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.visit_2023 (id, day, page) FROM stdin;
\.


--
-- Data for Name: visit_2024; Type: TABLE DATA; Schema: public; Owner: owner
--

COPY public.visit_2024 (id, day, page) FROM stdin;
1	2024-02-02	\\.
\.


--
-- Name: customer_id_seq; Type: SEQUENCE SET; Schema: public; Owner: owner
--

SELECT pg_catalog.setval('public.customer_id_seq', 2, true);


--
-- Name: orders_id_seq; Type: SEQUENCE SET; Schema: public; Owner: owner
--

SELECT pg_catalog.setval('public.orders_id_seq', 1, true);


--
-- Name: ticket; Type: SEQUENCE SET; Schema: public; Owner: owner
--

SELECT pg_catalog.setval('public.ticket', 1, false);


--
-- Data for Name: BLOBS; Type: BLOBS; Schema: -; Owner: -
--

BEGIN;

SELECT pg_catalog.lo_open('16651', 131072);
SELECT pg_catalog.lowrite(0, '\x616263');
SELECT pg_catalog.lo_close(0);

COMMIT;

--
-- Name: booking booking_during_excl; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.booking
    ADD CONSTRAINT booking_during_excl EXCLUDE USING gist (during WITH &&);


--
-- Name: customer customer_email_key; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.customer
    ADD CONSTRAINT customer_email_key UNIQUE (email);


--
-- Name: customer customer_pkey; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.customer
    ADD CONSTRAINT customer_pkey PRIMARY KEY (id);


--
-- Name: refund given; Type: CHECK CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE public.refund
    ADD CONSTRAINT given CHECK ((reason IS NOT NULL)) NOT VALID;


--
-- Name: line line_pkey; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.line
    ADD CONSTRAINT line_pkey PRIMARY KEY (order_id, n);


--
-- Name: orders orders_pkey; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_pkey PRIMARY KEY (id);


--
-- Name: orders orders_voucher_key; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_voucher_key UNIQUE NULLS NOT DISTINCT (voucher);


--
-- Name: secret secret_pkey; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.secret
    ADD CONSTRAINT secret_pkey PRIMARY KEY (id);


--
-- Name: staff staff_pkey; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.staff
    ADD CONSTRAINT staff_pkey PRIMARY KEY (id);


--
-- Name: visit visit_pkey; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.visit
    ADD CONSTRAINT visit_pkey PRIMARY KEY (id, day);


--
-- Name: visit_2023 visit_2023_pkey; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.visit_2023
    ADD CONSTRAINT visit_2023_pkey PRIMARY KEY (id, day);


--
-- Name: visit_2024 visit_2024_pkey; Type: CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.visit_2024
    ADD CONSTRAINT visit_2024_pkey PRIMARY KEY (id, day);


--
-- Name: customer_name; Type: INDEX; Schema: public; Owner: owner
--

CREATE UNIQUE INDEX customer_name ON public.customer USING btree (lower((name)::text));


--
-- Name: one_new; Type: INDEX; Schema: public; Owner: owner
--

CREATE UNIQUE INDEX one_new ON public.orders USING btree (customer_id) WHERE (state = 'new'::public.status);


--
-- Name: orders_placed_idx; Type: INDEX; Schema: public; Owner: owner
--

CREATE INDEX orders_placed_idx ON public.orders USING btree (placed);


--
-- Name: sales_id_idx; Type: INDEX; Schema: public; Owner: owner
--

CREATE UNIQUE INDEX sales_id_idx ON public.sales USING btree (id);


--
-- Name: visit_2023_pkey; Type: INDEX ATTACH; Schema: public; Owner: owner
--

ALTER INDEX public.visit_pkey ATTACH PARTITION public.visit_2023_pkey;


--
-- Name: visit_2024_pkey; Type: INDEX ATTACH; Schema: public; Owner: owner
--

ALTER INDEX public.visit_pkey ATTACH PARTITION public.visit_2024_pkey;


--
-- Name: orders kept; Type: RULE; Schema: archive; Owner: owner
--

CREATE RULE kept AS
    ON DELETE TO archive.orders DO INSTEAD ( UPDATE archive.orders SET total = 0;

 NOTIFY gone;
);


--
-- Name: busy _RETURN; Type: RULE; Schema: public; Owner: owner
--

CREATE OR REPLACE VIEW public.busy AS
 SELECT c.id,
    c.name,
    count(*) AS n
   FROM (public.customer c
     JOIN public.orders o ON ((o.customer_id = c.id)))
  GROUP BY c.id;


--
-- Name: orders touched; Type: TRIGGER; Schema: public; Owner: owner
--

CREATE TRIGGER touched BEFORE UPDATE OF total ON public.orders FOR EACH ROW EXECUTE FUNCTION public.touch();


--
-- Name: line line_order_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.line
    ADD CONSTRAINT line_order_id_fkey FOREIGN KEY (order_id) REFERENCES public.orders(id);


--
-- Name: orders orders_customer_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.customer(id) ON DELETE CASCADE DEFERRABLE;


--
-- Name: refund refund_order_id_n_fkey; Type: FK CONSTRAINT; Schema: public; Owner: owner
--

ALTER TABLE ONLY public.refund
    ADD CONSTRAINT refund_order_id_n_fkey FOREIGN KEY (order_id, n) REFERENCES public.line(order_id, n) MATCH FULL;


--
-- Name: secret own; Type: POLICY; Schema: public; Owner: owner
--

CREATE POLICY own ON public.secret USING ((holder = CURRENT_USER));


--
-- Name: secret; Type: ROW SECURITY; Schema: public; Owner: owner
--

ALTER TABLE public.secret ENABLE ROW LEVEL SECURITY;

--
-- Name: TABLE orders; Type: ACL; Schema: public; Owner: owner
--

GRANT SELECT ON TABLE public.orders TO clerk;


--
-- Name: DEFAULT PRIVILEGES FOR TABLES; Type: DEFAULT ACL; Schema: -; Owner: owner
--

ALTER DEFAULT PRIVILEGES FOR ROLE owner GRANT SELECT ON TABLES  TO clerk;


--
-- Name: recent; Type: MATERIALIZED VIEW DATA; Schema: public; Owner: owner
--

REFRESH MATERIALIZED VIEW public.recent;


--
-- Name: sales; Type: MATERIALIZED VIEW DATA; Schema: public; Owner: owner
--

REFRESH MATERIALIZED VIEW public.sales;


--
-- PostgreSQL database dump complete
--

\unrestrict sample

