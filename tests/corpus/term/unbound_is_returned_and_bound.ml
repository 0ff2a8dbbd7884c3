(* expect: 1 | error[unbound] *)
(* expect --passing name: 1 | error[unbound] *)
(* expect --passing need: 1 | error[unbound] *)
let lost = Appl(Fun("x", Den "x"), Den "u");;
Let("y", lost, Eint 1);; Ifthenelse(lost, Eint 1, Eint 2)
