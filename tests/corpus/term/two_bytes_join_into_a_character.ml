(* expect: true *)
Eq(Concat(Estring "\195", Estring "\169"), Estring "é")
