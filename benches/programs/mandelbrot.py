def escape_time(cr: float, ci: float) -> int:
    r, i, n = 0.0, 0.0, 0
    while n < 200 and r * r + i * i <= 4.0:
        r, i = r * r - i * i + cr, 2.0 * r * i + ci
        n += 1
    return n


def main() -> None:
    total, row = 0, 0
    while row < 500:
        column = 0
        while column < 500:
            total += escape_time(column / 200.0 - 2.0, row / 200.0 - 1.25)
            column += 1
        row += 1
    print(total)


main()
