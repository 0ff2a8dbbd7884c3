(* expect: error[unbound] *)
Let("g", Rec("f", Fun([], Eint 1)), Appl(Den "f", []))
