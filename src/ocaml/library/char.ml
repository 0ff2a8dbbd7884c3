(* Characters, which are bytes. *)

type t = char

let code = Primitive.char_code
let unsafe_chr = Primitive.char_of_code
let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else unsafe_chr n
let compare (a : t) (b : t) = code a - code b
let equal (a : t) (b : t) = a = b
let lowercase_ascii = function 'A' .. 'Z' as c -> unsafe_chr (code c + 32) | c -> c
let uppercase_ascii = function 'a' .. 'z' as c -> unsafe_chr (code c - 32) | c -> c

(* The old names also know the letters of Latin-1. *)
let lowercase = function '\192' .. '\214' | '\216' .. '\222' as c -> unsafe_chr (code c + 32) | c -> lowercase_ascii c
let uppercase = function '\224' .. '\246' | '\248' .. '\254' as c -> unsafe_chr (code c - 32) | c -> uppercase_ascii c

let escaped = function
  | '\'' -> "\\'"
  | '\\' -> "\\\\"
  | '\n' -> "\\n"
  | '\t' -> "\\t"
  | '\r' -> "\\r"
  | '\b' -> "\\b"
  | ' ' .. '~' as c -> Primitive.string_make 1 c
  | c -> "\\" ^ Primitive.string_sub (string_of_int (1000 + code c)) 1 3
