#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <exception>
#include <thread>

// Once the interpreter is exiting, it ends any other thread that asks for the GIL, by unwinding its stack. A search
// cannot be unwound like that: the process would abort. Such a thread sleeps here until the process has gone.
namespace clausecut::python {

[[noreturn]] inline void sleep_for_ever() {
  while (true) std::this_thread::sleep_for(std::chrono::hours(1));
}

/// For a call that may run Python code or wait for the GIL. It must own no Python object, as it may be unwound.
template <typename Call>
auto surviving_exit(Call call) {
  try {
    return call();
  } catch (...) {
    // The end of a thread is no C++ exception.
    if (!std::current_exception()) sleep_for_ever();
    throw;
  }
}

/// Calls a function of the user's.
template <typename... Arguments>
nanobind::object call_python(nanobind::handle function, const Arguments&... arguments) {
  const nanobind::tuple packed = nanobind::make_tuple(arguments...);
  PyObject* const result = surviving_exit([&] { return PyObject_CallObject(function.ptr(), packed.ptr()); });
  if (result == nullptr) throw nanobind::python_error();
  return nanobind::steal(result);
}

/// From any thread.
template <typename Call>
auto with_gil(Call call) {
  // An interpreter that is exiting cannot take on a new thread.
  if (Py_IsInitialized() == 0 && PyGILState_GetThisThreadState() == nullptr) sleep_for_ever();
  struct Hold {
    PyGILState_STATE state = surviving_exit(PyGILState_Ensure);
    ~Hold() {
      surviving_exit([this] { PyGILState_Release(state); });
    }
  } const hold;
  return call();
}

/// From a thread that holds the GIL.
template <typename Call>
auto without_gil(Call call) {
  struct Release {
    PyThreadState* state = PyEval_SaveThread();
    ~Release() {
      surviving_exit([this] { PyEval_RestoreThread(state); });
    }
  } const release;
  return call();
}

}  // namespace clausecut::python
