(* Rec makes a closure whose own environment binds "fact" to it. Integers never wrap. *)
let fact =
  Rec("fact", Fun(["n"],
    Ifthenelse(Iszero(Den "n"),
      Eint 1,
      Prod(Den "n", Appl(Den "fact", [Diff(Den "n", Eint 1)])))));;

eval (Appl(fact, [Eint 3])) (emptyenv Unbound);;
eval (Appl(fact, [Eint 25])) (emptyenv Unbound);;

(* expect: 6 | 15511210043330985984000000 *)
