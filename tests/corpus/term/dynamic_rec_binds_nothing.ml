(* expect: 0 *)
(* expect --scope dynamic: error[unbound] *)
Appl(Rec("f", Fun("n", Ifthenelse(Iszero(Den "n"), Eint 0, Appl(Den "f", Eint 0)))), Eint 1)
