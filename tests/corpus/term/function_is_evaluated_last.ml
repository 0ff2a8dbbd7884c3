(* expect: error[division] *)
(* expect --order left: error[type] *)
Appl(Not(Eint 1), [Eint 2; Mod(Eint 1, Eint 0)])
