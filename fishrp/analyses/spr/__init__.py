"""`spr`: yield and spawning output per recruit."""
