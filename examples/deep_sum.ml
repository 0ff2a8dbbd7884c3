(* 1 + 2 + … + 1,000,000, with a million calls pending at the deepest point.
   The addition waits for the call, so this is no tail recursion. Add --stats to see the depth. *)
Letrec("sum", Fun(["n"],
    Ifthenelse(Iszero(Den "n"),
      Eint 0,
      Sum(Den "n", Appl(Den "sum", [Diff(Den "n", Eint 1)])))),
  Appl(Den "sum", [Eint 1_000_000]))

(* expect: 500000500000 *)
