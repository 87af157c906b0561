"""Make the database itself refuse to change the log, the ledger and signed documents."""

from alembic import op

revision = "0003"
down_revision = "0002"

TABLES = (
    "log_entries",
    "documents",
    "credit_issuances",
    "credit_movements",
    "credit_entries",
    "issuance_approvals",
    "opinions",
    "finding_replies",
    "signatures",
    "entity_reports",
)

REFUSE = """
CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION USING ERRCODE = 'integrity_constraint_violation', MESSAGE = TG_TABLE_NAME || ' is append-only';
END $$
"""


def sqlite(table):
    refuse = f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
    yield f"CREATE TRIGGER {table}_no_update BEFORE UPDATE ON {table} {refuse}"
    yield f"CREATE TRIGGER {table}_no_delete BEFORE DELETE ON {table} {refuse}"
    # INSERT OR REPLACE deletes a row without firing the trigger above.
    taken = f"EXISTS (SELECT 1 FROM {table} WHERE rowid = NEW.rowid)"
    yield f"CREATE TRIGGER {table}_no_replace BEFORE INSERT ON {table} WHEN {taken} {refuse}"


def postgresql(table):
    yield REFUSE
    for change in ("update", "delete", "truncate"):
        yield f"CREATE TRIGGER {table}_no_{change} BEFORE {change} ON {table} EXECUTE FUNCTION refuse_change()"


def upgrade():
    statements = sqlite if op.get_bind().dialect.name == "sqlite" else postgresql
    for table in TABLES:
        for statement in statements(table):
            op.execute(statement)
