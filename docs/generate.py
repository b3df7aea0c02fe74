"""Write the generated pages of the reference again: python docs/generate.py"""

from pathlib import Path

from generator import pages

if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name("reference").joinpath(name).write_text(text, "utf-8", newline="\n")
