; Errata of the translation of loop$.

(in-package "ACL2")

; The variable that holds the values of an mv-setq captures a let-bound one of the same name.
(define-erratum mv-setq-capture
  (around cmp-do-body-mv-setq (vars term)
    (let ((temporary (genvar 'cmp-do-body "MV" 0 vars)))
      (if (member temporary (all-vars term))
          (refuse "Give the variable ~x0 in this loop$ another name." temporary)
        (proceed)))))
