int main() { double d = 1.0; d++; (d)++; if (false == 2.0 < d / 2.0) printDouble(d); else {} }
