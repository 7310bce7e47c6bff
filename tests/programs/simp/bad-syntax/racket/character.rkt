(define p '(vars [] (print #\a)))
