(* expect: 3 *)
Let("", Eint 1, Let("(* ;; let", Eint 2, Sum(Den "", Den "(* ;; let")))
