(* What a program can learn of where it runs. *)

let argv = Primitive.arguments ()
let time = Primitive.clock
let opaque_identity x = x
let word_size = 64
let int_size = 63
let big_endian = false
let max_string_length = 144115188075855863
let max_array_length = 18014398509481983
let max_floatarray_length = 18014398509481983
