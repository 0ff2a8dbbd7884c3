(* expect: error[type] | error[arity] *)
Appl(Eint 1, [Den "u"]);; Appl(Fun([], Eint 1), [Den "u"])
