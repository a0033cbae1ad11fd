(* title: Static scope
   section: ML
   notice: The closure keeps `y = 2`, whatever `y` is when it is called.
   link: lang=ml&runs=small-step,big-step
*)

let y = 2 in
let f = fun x -> x * y in
let y = 5 in
f 4
