"""`init`: looks through a user's files and drafts a stock file."""
