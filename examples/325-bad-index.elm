; title: No such argument
; section: Errors
; notice: The index of `arg` is checked only when it is reached.
; args: 5

(elm 1 (+ (arg 1) (arg 2)))
