"""Runs polycbf beside other tools. Each comparison is a module; docs/peers.md gives the method."""
