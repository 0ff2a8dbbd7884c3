(* expect: 3 *)
let body = Den "x";; Let("x", Eint 3, body)
