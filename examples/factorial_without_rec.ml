(* Let is not recursive: the closure is made before "fact" is bound, so its body cannot see it.
   Under dynamic scope the body looks in the caller's environment, and finds it there. *)
Let("fact", Fun(["n"],
    Ifthenelse(Iszero(Den "n"),
      Eint 1,
      Prod(Den "n", Appl(Den "fact", [Diff(Den "n", Eint 1)])))),
  Appl(Den "fact", [Eint 5]))

(* expect: error[unbound] *)
(* expect --scope dynamic: 120 *)
