; Wraps functions of ACL2 in the running prover. No file of ACL2 is changed.
;
; A wrapper names the arguments that it uses, and finds them by those names in the function's real
; lambda list. If one is missing, the session does not start: a wrapper that read the wrong argument
; would silently guard nothing.

(in-package "ACL2")

(defvar *wrapped-parameters* (make-hash-table :test 'eq))

(defun actual-parameters (name)
  "The required parameters of the function NAME, and then &rest if it takes more."
  (let* ((all (and (fboundp name)
                   (not (macro-function name))
                   #+sbcl (sb-kernel:%fun-lambda-list (symbol-function name))
                   #+ccl (ccl:arglist name)))
         (more (and (listp all) (member-if (lambda (x) (member x lambda-list-keywords)) all)))
         (required (and (listp all) (ldiff all more))))
    (or (and (null required) (getpropc name 'formals nil (w *the-live-state*)))
        (append required (and (or more (not (listp all))) '(&rest more-arguments))))))

(defun parameters-of (name)
  "As they were before any wrapper."
  (multiple-value-bind (parameters known) (gethash name *wrapped-parameters*)
    (if known parameters (setf (gethash name *wrapped-parameters*) (actual-parameters name)))))

(defun function-to-wrap (name parameters)
  (if (and (fboundp name) (not (macro-function name))
           (equal (mapcar #'string parameters) (mapcar #'string (parameters-of name))))
      (symbol-function name)
    (progn (misfit "its function ~(~a~) does not take the arguments ~(~a~)" name parameters)
           #'error)))

(defun local-names (name used)
  "For each parameter of NAME, its namesake in USED, or else a fresh variable."
  (let ((parameters (parameters-of name)))
    (dolist (variable used)
      (unless (member variable parameters :test #'string=)
        (misfit "its function ~(~a~) has no argument called ~(~a~)" name variable)))
    (mapcar (lambda (parameter)
              (cond ((eq parameter '&rest) parameter)
                    ((find parameter used :test #'string=))
                    (t (make-symbol (string parameter)))))
            parameters)))

(defun call-with-changes (function variables changes)
  (loop for key in changes by #'cddr
        unless (member key variables :test #'string=)
        do (misfit "a wrapper passes ~(~a~), which its function does not take" key))
  (cons (if (member '&rest variables) 'apply 'funcall)
        (cons function
              (mapcar (lambda (variable) (getf changes (intern (string variable) "KEYWORD") variable))
                      (remove '&rest variables)))))

(defmacro around (name used &body body)
  "Makes BODY the function NAME. In it, (proceed) calls what NAME was before, with the same
arguments, and (proceed :x value ...) does so with some of them changed."
  (let ((variables (local-names name used))
        (original (make-symbol "ORIGINAL")))
    `(let ((,original (function-to-wrap ',name ',variables)))
       (declare (function ,original) (ignorable ,original))
       (setf (symbol-function ',name)
             (lambda ,variables
               (declare (ignorable ,@(remove '&rest variables)))
               (macrolet ((proceed (&rest changes) (call-with-changes ',original ',variables changes)))
                 ,@body))))))
