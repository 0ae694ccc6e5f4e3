#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace contraflow {

/// A dense index from 0. It subscripts a vector directly, but one kind never passes for another.
template <typename Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : index_(static_cast<std::uint32_t>(index)) {}
  /// A change of kind must go through a number, and so be seen.
  template <typename Other>
  Id(Id<Other>) = delete;

  constexpr operator std::uint32_t() const { return index_; }
  constexpr Id& operator++() {
    ++index_;
    return *this;
  }

 private:
  std::uint32_t index_ = 0;
};

/// A vector with one element for each id of a kind, which an id of another kind cannot subscript.
template <typename Key, typename Value>
class IdVector : public std::vector<Value> {
  using Base = std::vector<Value>;

 public:
  using Base::Base;
  using Base::operator[];

  template <typename Other, typename = std::enable_if_t<!std::is_same_v<Id<Other>, Key>>>
  void operator[](Id<Other>) = delete;
  template <typename Other, typename = std::enable_if_t<!std::is_same_v<Id<Other>, Key>>>
  void operator[](Id<Other>) const = delete;
};

template <typename A, typename B, typename = std::enable_if_t<!std::is_same_v<A, B>>>
void operator==(Id<A>, Id<B>) = delete;
template <typename A, typename B, typename = std::enable_if_t<!std::is_same_v<A, B>>>
void operator!=(Id<A>, Id<B>) = delete;

/// The ids from `first` up to, but without, `last`.
template <typename Key>
struct IdRange {
  struct Iterator {
    Key at;

    Key operator*() const { return at; }
    void operator++() { ++at; }
    bool operator!=(Iterator other) const { return at != other.at; }
  };

  Key first;
  Key last;

  Iterator begin() const { return {first}; }
  Iterator end() const { return {last}; }
  std::uint32_t size() const { return last - first; }
};

using NodeId = Id<struct NodeTag>;
using RoadId = Id<struct RoadTag>;

}  // namespace contraflow
