; A theorem at an instance of its theory, and the postulates that the instance must meet.
; Raw Lisp, loaded after queries.lisp.

(in-package "ACL2")

(defun as-lambda (target arity)
  (if (symbolp target)
      (let ((formals (loop for index from 1 to arity collect (intern (format nil "CALCERT-A~d" index) "ACL2S"))))
        `(lambda ,formals (,target ,@formals)))
    target))

(defun describe-replacement (function target)
  "(:lambda written translated free-variables), or a keyword that says what is wrong and more about it."
  (unless (and (function-symbolp function (current-world)) (eq (instantiablep function (current-world)) t))
    (return-from describe-replacement '(:fixed)))
  (let* ((arity (arity function (current-world)))
         (written (as-lambda target arity)))
    (if (not (and (true-listp written) (= (length written) 3) (eq (car written) 'lambda)
                  (arglistp (cadr written)) (= (length (cadr written)) arity)))
        (list :arity arity)
      (multiple-value-bind (failed body) (translate-term (caddr written))
        (if failed
            (list :ill-formed (message-text body))
          (list :lambda written (make-lambda (cadr written) body)
                (set-difference-eq (all-vars body) (cadr written))))))))

(define-request :replacements (pairs)
  (cons :ok (loop for (function target) in pairs collect (describe-replacement function target))))

; Gives the instance of the translated FORMULA, and each postulate with its instance. Every one of PAIRS
; is fit to be a replacement.
(define-request :theory-instance (formula pairs)
  (let* ((world (current-world))
         (replacements (loop for (function target) in pairs
                             collect (cons function (third (describe-replacement function target)))))
         (assumption (assumption-about (strip-cars replacements) world))
         (postulates (relevant-constraints formula replacements nil world)))
    (flet ((instance (term) (plain-term (sublis-fn-simple replacements (plain-term term)))))
      (cond (assumption (list :assumed assumption))
            ((unknown-constraints-p postulates) '(:failed))
            (t (list* :ok
                      (instance formula)
                      (loop for postulate in postulates
                            for renamed in (nth-value 1 (remove-capture-in-constraint-lst replacements postulates))
                            collect (list (plain-term postulate) (instance renamed)))))))))
