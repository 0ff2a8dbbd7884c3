print_int (1 + 2)
