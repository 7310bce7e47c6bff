int f(string s) { return 0; }
