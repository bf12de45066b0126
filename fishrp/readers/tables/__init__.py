"""Tables in text files and workbooks: how their cells are found, and the special layouts that some have."""
