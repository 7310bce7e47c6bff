import sys


def main() -> None:
    i, write = 0, sys.stdout.write
    while i < 2000000:
        write(f"{i * 7}\n")
        i += 1


main()
