"""The serial link: its protocol, its hardware and its host side."""
