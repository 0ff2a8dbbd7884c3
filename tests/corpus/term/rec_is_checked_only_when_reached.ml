(* expect: 1 | error[type] *)
(* expect --scope dynamic: 1 | error[type] *)
Ifthenelse(CstTrue, Eint 1, Rec("f", Eint 2));; Rec("f", Rec("g", Fun([], Eint 2)))
