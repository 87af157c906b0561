"""Index project names by trigram."""

from alembic import op

revision = "0002"
down_revision = "0001"

ADD = "INSERT INTO fts_projects (rowid, search_text) VALUES (new.id, new.search_text);"
REMOVE = (
    "INSERT INTO fts_projects (fts_projects, rowid, search_text) VALUES ('delete', old.id, old.search_text);"
)

SQLITE = [
    # The text is folded before it is stored, so the index need not fold it again.
    """CREATE VIRTUAL TABLE fts_projects USING fts5
       (search_text, content='projects', content_rowid='id', tokenize='trigram case_sensitive 1')""",
    f"CREATE TRIGGER fts_projects_insert AFTER INSERT ON projects BEGIN {ADD} END",
    f"CREATE TRIGGER fts_projects_delete AFTER DELETE ON projects BEGIN {REMOVE} END",
    f"CREATE TRIGGER fts_projects_update AFTER UPDATE OF search_text ON projects BEGIN {REMOVE} {ADD} END",
]
POSTGRESQL = [
    "CREATE EXTENSION IF NOT EXISTS pg_trgm",
    "CREATE INDEX trgm_projects ON projects USING gin (search_text gin_trgm_ops)",
]


def upgrade():
    for statement in SQLITE if op.get_bind().dialect.name == "sqlite" else POSTGRESQL:
        op.execute(statement)
