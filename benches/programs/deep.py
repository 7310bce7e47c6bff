import sys


def sum_to(n: int) -> int:
    if n == 0:
        return 0
    return n + sum_to(n - 1)


def ackermann(m: int, n: int) -> int:
    if m == 0:
        return n + 1
    if n == 0:
        return ackermann(m - 1, 1)
    return ackermann(m - 1, ackermann(m, n - 1))


def main() -> None:
    total = 0
    for turn in range(2000):
        total = (total + sum_to(4000 + turn)) % 1000003
    print(total)
    print(ackermann(3, 9))


sys.setrecursionlimit(100000)
main()
