(* expect: error[unbound] | error[unbound] | error[unbound] | error[unbound] *)
Sum(Ebool true, Den "u");; Div(Den "u", Eint 0);; Appl(Den "u", []);; And(Ebool false, Den "u")
