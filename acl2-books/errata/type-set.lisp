; Errata of type reasoning, in which one variable is mistaken for another of the same name.

(in-package "ACL2")

; A rule about the variable EMPTY is read as saying that its recognizer holds of nothing.
(define-erratum recognizer-variable
  (around type-set-implied-by-term (var term)
    (let ((variables (all-vars term)))
      (if (eq var (genvar 'genvar "EMPTY" nil variables))
          ; The variable does not occur in the term, so any other that does not occur will do.
          (progn (took-effect) (proceed :var (genvar 'genvar "SUBJECT" nil variables)))
        (proceed)))))

; A type prescription's hypothesis (equal v term) binds v to the rule's term, not to its instance.
(define-erratum binding-hypothesis
  (amend type-set-relieve-hyps
         (cons (fargn hyp 1) (fargn hyp 2))
         (let* ((binding (proceed))
                (instance (sublis-var alist (cdr binding))))
           (unless (equal instance (cdr binding)) (took-effect))
           (cons (car binding) instance))))
