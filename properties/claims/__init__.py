"""The built-in claims, filed by text and lemma. Every Python file under this folder is loaded."""
