(* expect: error[division] | error[division] *)
(* expect --order left: error[division] | error[division] *)
Sum(Den "u", Div(Eint 1, Eint 0));; Sum(Div(Eint 1, Eint 0), Den "u")
