let count = ref 0
let noted x = incr count; x
let twice x = x + x;;
let n = twice (noted 1) + List.length (List.init (noted 3) succ) + Fun.id twice (noted 2) in (n, !count)
(* expect: (9, 3) *)
(* expect --passing name: (9, 5) *)
(* expect --passing need: (9, 3) *)
