#pragma once

#include <pthread.h>

#include <new>

namespace contraflow::platform {

/// One object for each thread that asks, freed when that thread ends. It stands for a thread_local with a
/// destructor, which MinGW runs after it has freed the variable's memory.
template <typename Object, Object* (*make)(), void (*destroy)(Object*)>
Object* per_thread() {
  static const pthread_key_t key = [] {
    pthread_key_t made{};
    if (pthread_key_create(&made, [](void* object) { destroy(static_cast<Object*>(object)); }) != 0)
      throw std::bad_alloc();
    return made;
  }();
  thread_local Object* object = nullptr;
  if (object == nullptr) pthread_setspecific(key, object = make());
  return object;
}

}  // namespace contraflow::platform
