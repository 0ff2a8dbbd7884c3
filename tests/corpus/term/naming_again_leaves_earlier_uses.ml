(* expect: 3 *)
let t = Eint 1 let u = t let t = Eint 2;; Sum(t, u)
