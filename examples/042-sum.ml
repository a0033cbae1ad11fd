(* title: Recursion on a list
   section: ML
   notice: Each call binds the name of the function to its closure again.
   link: lang=ml&runs=small-step,big-step
*)

let rec sum = fun l ->
  match l with [] -> 0 | h :: t -> h + sum t
in sum (3 :: 4 :: [])
