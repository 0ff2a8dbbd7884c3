(* expect: error[division] | error[arity] *)
(* expect --passing name: 2 | error[arity] *)
let f = Fun(["x"; "x"], Den "x");;
Appl(f, [Div(Eint 1, Eint 0); Eint 2]);; Appl(f, [Eint 2])
