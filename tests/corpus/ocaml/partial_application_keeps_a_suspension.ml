let first a b = a
let pick a b = b;;
let always = first 1 and later = pick (failwith "unused") in (always (1 / 0), later 2)
(* expect --passing name: (1, 2) *)
(* expect --passing need: (1, 2) *)
(* expect: error[exception] *)
