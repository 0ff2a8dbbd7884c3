List.map int_of_string_opt ["0"; "-12"; "+7"; "1_000"; "0x1F"; "-0b11"; "0o17"; "0u12"; "007"; ""; "-"; "_1"; "0x"; "0x_1"; "1 "; "1.0"; "0b2"];;
List.map int_of_string_opt ["4611686018427387903"; "4611686018427387904"; "-4611686018427387904"; "-4611686018427387905"; "99999999999999999999";
  "0x7fffffffffffffff"; "0x8000000000000000"; "0u9223372036854775807"; "0u9223372036854775808"; "9223372036854775809"];;
List.map float_of_string_opt ["1"; "-.5"; "1e3"; "1_0.0"; "inf"; "0x1p4"; ""; "e"; "1,5"];;
List.map string_of_float [1.; -0.; 0.1; 1e15; 1e-5; 123456789.125; infinity; neg_infinity; nan];;
string_of_int min_int, bool_of_string_opt "true", bool_of_string_opt "True", string_of_bool false, int_of_char 'a', char_of_int 97;;
bool_of_string "";;
char_of_int (-1);;
float_of_string "x";;
