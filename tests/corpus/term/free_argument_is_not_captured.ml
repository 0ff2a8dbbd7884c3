(* expect: error[unbound] *)
(* expect --passing name: error[unbound] *)
Appl(Fun(["a"], Let("y", Eint 1, Sum(Den "a", Den "y"))), [Den "y"])
