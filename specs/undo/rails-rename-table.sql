-- As Rails writes it, with the key and the sequence.
-- expect: synthesized
CREATE TABLE "users" ("id" bigserial primary key, "email" character varying NOT NULL, "created_at" timestamp(6) NOT NULL);
CREATE UNIQUE INDEX "index_users_on_email" ON "users" ("email");
-- migration
ALTER TABLE "users" RENAME TO "accounts";
ALTER INDEX "users_pkey" RENAME TO "accounts_pkey";
ALTER TABLE "users_id_seq" RENAME TO "accounts_id_seq";
ALTER INDEX "index_users_on_email" RENAME TO "index_accounts_on_email";
ALTER TABLE "accounts" ALTER COLUMN "email" DROP NOT NULL, ALTER COLUMN "created_at" SET DEFAULT CURRENT_TIMESTAMP;
