import sys


def main(x: int) -> None:
    y, start = 0, 1
    while start <= x:
        n = start
        while n > 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            y += 1
        start += 1
    print(y)


main(int(sys.argv[1]))
