PRAGMA journal_mode = WAL;
-- A change is on the disk before its visitor hears that it has succeeded.
PRAGMA synchronous = FULL;
PRAGMA foreign_keys = ON;

CREATE TABLE IF NOT EXISTS tickets (
    id INTEGER PRIMARY KEY,
    title TEXT NOT NULL,
    description TEXT NOT NULL,
    author TEXT NOT NULL,
    is_closed INTEGER NOT NULL DEFAULT 0,
    created TEXT NOT NULL DEFAULT (datetime())
);
CREATE TABLE IF NOT EXISTS comments (
    id INTEGER PRIMARY KEY,
    ticket INTEGER NOT NULL REFERENCES tickets,
    author TEXT NOT NULL,
    text TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS attachments (
    id INTEGER PRIMARY KEY,
    ticket INTEGER NOT NULL REFERENCES tickets,
    name TEXT NOT NULL,
    content BLOB NOT NULL
);
CREATE INDEX IF NOT EXISTS comments_by_ticket ON comments (ticket);
CREATE INDEX IF NOT EXISTS attachments_by_ticket ON attachments (ticket);

CREATE TABLE IF NOT EXISTS events (
    id INTEGER PRIMARY KEY,
    time TEXT NOT NULL DEFAULT (datetime()),
    summary TEXT NOT NULL,
    detail TEXT NOT NULL DEFAULT '',
    ticket INTEGER REFERENCES tickets
);
-- The lower ids are left for the made-up history in events.rs.
INSERT OR IGNORE INTO events (id, summary) VALUES (100000, 'The help desk was set up');
CREATE TRIGGER IF NOT EXISTS opened AFTER INSERT ON tickets BEGIN
    INSERT INTO events (summary, detail, ticket)
    VALUES (new.author || ' opened a ticket', new.title, new.id);
END;
CREATE TRIGGER IF NOT EXISTS commented AFTER INSERT ON comments BEGIN
    INSERT INTO events (summary, detail, ticket)
    VALUES (new.author || ' commented', new.text, new.ticket);
END;
CREATE TRIGGER IF NOT EXISTS closed AFTER UPDATE ON tickets WHEN new.is_closed != old.is_closed BEGIN
    INSERT INTO events (summary, detail, ticket)
    VALUES (iif(new.is_closed, 'A ticket was closed', 'A ticket was reopened'), new.title, new.id);
END;
