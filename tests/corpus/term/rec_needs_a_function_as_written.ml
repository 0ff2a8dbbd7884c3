(* expect: error[type] *)
Let("g", Fun(["x"], Den "x"), Rec("f", Den "g"))
