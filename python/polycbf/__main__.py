"""The `polycbf` command."""

import os
import signal
import subprocess
import sys

from polycbf import _jvm


def main() -> None:
    """Hands this process over to Java, with its streams, its signals and its exit code."""
    args = sys.argv[1:]
    terminal = os.isatty(2) and os.environ.get("TERM", "dumb") != "dumb"
    try:
        options = _jvm.command(args[0] if args else "", terminal=terminal)
        command = [*options, _jvm.COMMANDS, *args]
        if sys.platform == "win32":
            # There exec does not wait, and the console sends Ctrl-C to Java itself.
            signal.signal(signal.SIGINT, lambda *_: None)
            sys.exit(subprocess.call(command))
        os.execvpe(command[0], command, _jvm.environment())
    except (OSError, RuntimeError) as failure:
        sys.stderr.write(f"polycbf: cannot start Java: {failure}\n")
        sys.exit(70)


if __name__ == "__main__":
    main()
